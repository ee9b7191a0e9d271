/** Distinct names joined by spaces. One string costs far less to read from the cache, and to hold, than an array. */
export type NameList = string;

export function packNames(names: Iterable<string>): NameList {
  return [...new Set(names)].join(" ");
}

export function unpackNames(list: NameList | undefined): string[] {
  return list ? list.split(" ") : [];
}

export function hasName(list: NameList | undefined, name: string): boolean {
  if (!list || !name) return false;
  for (let at = list.indexOf(name); at !== -1; at = list.indexOf(name, at + 1)) {
    if ((list[at - 1] ?? " ") === " " && (list[at + name.length] ?? " ") === " ") return true;
  }
  return false;
}

/** The names that stand in more than one of the lists. */
export function repeated(lists: Iterable<readonly string[]>): Set<string> {
  const seen = new Set<string>();
  const again = new Set<string>();
  for (const list of lists) for (const name of new Set(list)) (seen.has(name) ? again : seen).add(name);
  return again;
}
