const SHORT_NAMES: Record<string, string> = {
  a: "check-sourced",
  C: "color",
  e: "exclude",
  f: "format",
  i: "include",
  o: "enable",
  P: "source-path",
  s: "shell",
  S: "severity",
  W: "wiki-link-count",
  x: "external-sources",
};
const FLAGS = ["check-sourced", "color", "external-sources", "norc"];
const NAMES = [...Object.values(SHORT_NAMES), "extended-analysis", "norc", "rcfile"];

/** These change the form of the output, or put another file's findings into it. */
const DROPPED = /^--(format=|check-sourced$)/;

/**
 * SHELLCHECK_OPTS with each option as `--name` or `--name=value`, however it was clustered or abbreviated.
 * What is not understood stays as it is, for ShellCheck to judge.
 */
export function readOptions(text: string): string[] {
  const words = text.split(/\s+/).filter(Boolean);
  const options: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, long, assigned] = /^--([^=]+)(?:=(.*))?$/.exec(word) ?? [];
    const [, letter = "", rest] = /^-(\w)(.+)?$/.exec(word) ?? [];
    const name = long ? fullName(long) : SHORT_NAMES[letter];
    if (name === undefined) {
      options.push(word);
      continue;
    }
    const isFlag = FLAGS.includes(name);
    // The value of -C is optional, and so has to be attached.
    const isCluster = isFlag && rest !== undefined && name !== "color";
    if (isCluster) words.unshift(`-${rest}`);
    const value = isCluster ? undefined : (assigned ?? rest ?? (isFlag ? undefined : words.shift()));
    options.push(value === undefined ? `--${name}` : `--${name}=${value}`);
  }
  return options.filter((option) => !DROPPED.test(option));
}

function fullName(start: string): string | undefined {
  const [name, other] = NAMES.filter((known) => known.startsWith(start));
  return other === undefined ? name : undefined;
}
