export interface Shebang {
  /** The program's base name, seen through `env` and other wrappers: `bash`, `sh`, `python3`. */
  interpreter: string;
  /** The words after it. */
  args: string[];
}

export function readShebang(text: string): Shebang | undefined {
  const line = /^#!(.*)/.exec(text)?.[1];
  if (line === undefined) return undefined;
  const words = line.trim().split(/\s+/);
  let interpreter = baseName(words.shift());
  if (interpreter === "env") interpreter = baseName(programAfterEnv(words));
  if (interpreter === "busybox") interpreter = baseName(words.shift());
  if (interpreter === "nix-shell") return { interpreter: nixInterpreter(text), args: [] };
  return isInterpreter(interpreter)
    ? { interpreter, args: words }
    : (wrapped(words) ?? { interpreter, args: words });
}

/** `with-contenv bash`, `sudo -E bash`, `guix shell bash python -- python3`. */
function wrapped(words: string[]): Shebang | undefined {
  const rest = words.slice(words.findLastIndex((word) => word === "--" || word === "--command") + 1);
  const at = rest.findIndex((word) => isInterpreter(baseName(word)));
  return at === -1 ? undefined : { interpreter: baseName(rest[at]), args: rest.slice(at + 1) };
}

/** nix-shell takes its options from further `#!` lines. */
function nixInterpreter(text: string): string {
  return baseName(/^#![ \t]*nix-shell\b.*?\s-i[ \t]+["']?([^\s"']+)/m.exec(text)?.[1] ?? "bash");
}

function isInterpreter(interpreter: string): boolean {
  const shebang = { interpreter, args: [] };
  return namesShell(shebang) || namesOtherLanguage(shebang) || interpreter === "bats";
}

function programAfterEnv(words: string[]): string | undefined {
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const bare = word.replace(/^(-[iv]*S|--split-string=)/, "").replace(/^["']|["']$/g, "");
    if (bare === "-u" || bare === "-C") words.shift();
    else if (bare && !bare.startsWith("-") && !bare.includes("=")) return bare;
  }
  return undefined;
}

function baseName(path = ""): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Whether the file is for a plain POSIX shell, where bash's extensions do not exist. */
export function isPosixShell(shebang: Shebang | undefined): boolean {
  return shebang?.interpreter === "sh" || shebang?.interpreter === "dash";
}

export function namesShell(shebang: Shebang | undefined): boolean {
  return isPosixShell(shebang) || /^bash[-\d.]*$/.test(shebang?.interpreter ?? "");
}

const OTHER_LANGUAGES =
  /^(zsh|[mp]?d?ksh|t?csh|fish|nu|elvish|xonsh|rc|python|pypy|perl|raku|ruby|node(js)?|deno|bun|php|lua|tclsh|wish|expect|[gmn]?awk|sed|make|pwsh|Rscript|guile|osascript)[-\d.]*$/;

export function namesOtherLanguage(shebang: Shebang | undefined): boolean {
  return OTHER_LANGUAGES.test(shebang?.interpreter ?? "");
}

export function isBats(path: string, shebang: Shebang | undefined): boolean {
  return path.endsWith(".bats") || shebang?.interpreter === "bats";
}
