import { isPlainFolder, withoutPlainSuffix } from "../intent/paths.js";

export const SEPARATORS = ["::", "__", ".", "_"] as const;

export type Separator = (typeof SEPARATORS)[number];

export interface Naming {
  separator: Separator;
  /** One namespace for every file, in place of each file's own name. */
  prefix: string | undefined;
}

/** The options that the namespace rules share. Each adds a `separator` with a default of its own. */
export const NAMESPACE_OPTIONS = {
  prefix: { type: "string", description: "One namespace for every file, in place of each file's name." },
  allow: { type: "strings", default: [], description: "Globs of names that need no namespace." },
} as const;

export const SEPARATOR_OPTION = {
  type: "string",
  values: SEPARATORS,
  description: "What stands between the namespace and the rest of the name.",
} as const;

/** The namespace to suggest for a file: `text` for lib/text.sh, `git_hooks` for 10-git-hooks.bash. */
export function namespaceOf(path: string, { prefix }: Pick<Naming, "prefix">): string {
  if (prefix) return prefix.replace(/[:._]+$/, "");
  const [name = ""] = fileNames(path);
  return name.replace(/[^\p{L}\p{N}_]+/gu, "_");
}

/**
 * Whether a name is in the namespace of the file at `path`. Leading underscores, letter case, `-` or
 * `_`, and a plural make no difference; the file's name, or its folder's, may be any part of a longer
 * namespace.
 */
export function isInNamespace(name: string, path: string, { separator, prefix }: Naming): boolean {
  const bare = name.replace(/^_+/, "");
  if (!bare.includes(separator)) return false;
  const segments = bare.split(separator === "_" ? /[_.:-]+/ : separator === "__" ? /__|[.:]+/ : /[.:]+/);
  // `acme::log` is the main function of log.sh, but `write_log` merely ends in the word.
  if (separator === "_") segments.pop();
  if (prefix) return beginsWith(segments.map(normalised), normalised(prefix));
  // The namespace of `console_header::print` has two words; the function's own name is never split.
  const words = segments
    .flatMap((segment, index) =>
      index < segments.length - 1 && separator !== "__" ? segment.split(/[-_]/) : segment,
    )
    .map(normalised);
  const namespaces = [...fileNames(path), ...folderName(path)].map(normalised);
  // A folder such as lib/ lends its name only as the first word: `text::include` is not named after include/.
  const [folder = ""] = path.split("/").slice(-2, -1);
  if (normalised(folder) !== "" && words[0] === normalised(folder)) return true;
  return words.some((_, from) => namespaces.some((namespace) => beginsWith(words.slice(from), namespace)));
}

/** The shortest first: `git` for git.plugin.bash and for git-utils.sh. */
function fileNames(path: string): string[] {
  const base = path.slice(path.lastIndexOf("/") + 1).replace(/\.(sh|bash)$/, "");
  const name = base.replace(/^[._]+(?=[^._])/, "").replace(/^\d+[-_.]*(?=\p{L})/u, "");
  const stem = name.replace(/\..*/s, "");
  return [withoutPlainSuffix(stem), stem, name, base];
}

function folderName(path: string): string[] {
  const folders = path.split("/").slice(0, -1);
  const folder = folders.findLast((name) => !isPlainFolder(name));
  return folder === undefined ? [] : fileNames(folder);
}

function normalised(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
}

/** Whether the first words, run together, spell the namespace. */
function beginsWith(words: readonly string[], namespace: string): boolean {
  let joined = "";
  for (const word of words) {
    joined += word;
    if (joined === namespace || isPluralOf(joined, namespace) || isPluralOf(namespace, joined)) return true;
    if (joined.length > namespace.length) break;
  }
  return false;
}

function isPluralOf(plural: string, singular: string): boolean {
  return plural === `${singular}s` || plural === `${singular}es` || plural === singular.replace(/y$/, "ies");
}
