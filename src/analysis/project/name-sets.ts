const sets = new WeakMap<readonly string[], ReadonlySet<string>>();

/** `names.includes(name)`, for a list in a file's facts or notes that may be long and is asked often. */
export function hasName(names: readonly string[], name: string): boolean {
  let set = sets.get(names);
  if (!set) sets.set(names, (set = new Set(names)));
  return set.has(name);
}

/** The names that stand in more than one of the lists. */
export function repeated(lists: Iterable<readonly string[]>): Set<string> {
  const seen = new Set<string>();
  const again = new Set<string>();
  for (const list of lists) for (const name of new Set(list)) (seen.has(name) ? again : seen).add(name);
  return again;
}
