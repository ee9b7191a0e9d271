// What each release of bash added, after its NEWS file. Every table is keyed by what a script writes.

function bySince(releases: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(releases).flatMap(([since, items]) =>
      items.split(/,\s+/).map((item) => [item, since] as const),
    ),
  );
}

export const NEW_BUILTINS = bySince({ "4.0": "mapfile, readarray, compopt" });

/** `typeset` and `local` count as `declare`, `readarray` as `mapfile`, and `.` as `source`. */
export const NEW_FLAGS = bySince({
  "4.0": "declare -A, declare -l, declare -u, readonly -A, read -i, help -d, help -m, ulimit -b, ulimit -T",
  "4.1": "read -N, complete -D, complete -E, compopt -D, compopt -E",
  "4.2": "declare -g, cd -e",
  "4.3": "declare -n, unset -n, wait -n, bind -X, cd -@",
  "4.4": "mapfile -d, kill -L, ulimit -k, ulimit -P",
  "5.0": "wait -f, complete -I, compopt -I",
  "5.1": "declare -I, wait -p, ulimit -R",
  "5.3": "compgen -V, read -E, source -p, trap -P",
});

/** The letters of each builtin's options that take a value. */
export const VALUE_FLAGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    bind: "fmqrux",
    compgen: "oAGWFCXPSV",
    complete: "oAGWFCXPS",
    compopt: "o",
    kill: "sn",
    mapfile: "dnOsuCc",
    printf: "v",
    read: "adinNptu",
    source: "p",
    wait: "p",
  }),
);

export const NEW_SHELL_OPTIONS = bySince({
  "4.0": "autocd, checkjobs, dirspell, globstar, compat32",
  "4.1": "compat40",
  "4.2": "lastpipe, compat41",
  "4.3": "direxpand, globasciiranges",
  "4.4": "inherit_errexit",
  "5.0": "assoc_expand_once, localvar_inherit, localvar_unset, progcomp_alias",
  "5.2": "globskipdots, noexpand_translation, patsub_replacement, varredir_close",
  "5.3": "array_expand_once, bash_source_fullpath",
});

/** The values of `complete -o`. */
export const NEW_COMPLETION_OPTIONS = bySince({ "4.3": "noquote", "4.4": "nosort", "5.3": "fullquote" });

/** Variables that bash sets. One that it only reads is harmless to set in an older bash. */
export const NEW_VARIABLES = bySince({
  "4.0": "BASHPID, COMP_KEY, COMP_TYPE, READLINE_LINE, READLINE_POINT",
  "4.1": "BASHOPTS",
  "5.0": "BASH_ARGV0, EPOCHREALTIME, EPOCHSECONDS",
  "5.1": "READLINE_MARK, SRANDOM",
  "5.2": "READLINE_ARGUMENT",
  "5.3": "BASH_MONOSECONDS, BASH_TRAPSIG",
});

/** Variables that bash reads, where an older bash that ignores them makes a script do something else. */
export const NEW_SETTINGS = bySince({
  "4.1": "BASH_XTRACEFD",

  "4.4": "EXECIGNORE",
  "5.3": "GLOBSORT",
});

/** The letter of `${name@letter}`. */
export const NEW_TRANSFORMATIONS = bySince({ "4.4": "Q, E, P, A, a", "5.1": "U, u, L, K", "5.2": "k" });

/** Whether release `a`, such as "4.4" or "5.2.15", came before `b`. Patch levels do not count. */
export function isOlder(a: string, b: string): boolean {
  const [majorA, minorA] = versionParts(a);
  const [majorB, minorB] = versionParts(b);
  return majorA < majorB || (majorA === majorB && minorA < minorB);
}

export function versionParts(version: string): [major: number, minor: number] {
  const [major = "", minor = "0"] = version.split(".");
  return [parseInt(major), parseInt(minor)];
}
