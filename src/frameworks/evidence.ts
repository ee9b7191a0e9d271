import type { Evidence, ShellFile } from "./framework.js";

const COMMAND_START = String.raw`(?:^|[;&|{(]|\b(?:then|do|else|if)[ \t])[ \t]*`;

/** Matches `source`, a regular expression's text, where a command can start. */
export function commandPattern(source: string): RegExp {
  return new RegExp(COMMAND_START + source, "m");
}

/** Matches a `source` or `.` whose argument ends in `file`, a regular expression's text. */
export function sourcePattern(file: string): RegExp {
  return commandPattern(String.raw`(?:source|\.)[ \t]+(?:.*/)?["']?${file}(?![\w.-])`);
}

/**
 * The first shell file whose code matches `pattern`. Only a file that holds the plain text `hint` is
 * looked at, since this runs over every project.
 */
export function fileWithCode(evidence: Evidence, hint: string, pattern: RegExp): string | undefined {
  return fileWhere(evidence, `${hint} ${pattern}`, (text) => text.includes(hint) && hasCode(text, pattern));
}

export function fileWhere(
  evidence: Evidence,
  question: string,
  test: (text: string) => boolean,
): string | undefined {
  return evidence.shellFilesWhere(question, test)[0]?.path;
}

/** The shell files that hold any of these plain texts. */
export function filesHolding(evidence: Evidence, ...hints: string[]): ShellFile[] {
  const holdsOne = (text: string): boolean => hints.some((hint) => text.includes(hint));
  return evidence.shellFilesWhere(`holds ${hints.join(" or ")}`, holdsOne);
}

export function filesNamed(evidence: Evidence, name: string): ShellFile[] {
  const ending = `/${name}`;
  return evidence.shellFilesAt((path) => path === name || path.endsWith(ending));
}

export function hasCode(text: string, pattern: RegExp): boolean {
  return pattern.test(text) && pattern.test(codeOf(text));
}

const NOT_CODE = new RegExp(
  [
    String.raw`\\[^]|<<<`,
    String.raw`(?<comment>(?<![^\s;&|(])#.*)`,
    String.raw`<<-?[ \t]*["'\\]?(?<end>[A-Za-z_]\w*)["']?(?<rest>.*)\n[^]*?^\t*\k<end>$`,
    String.raw`'[^']*'|"(?:[^"\\]|\\[^])*"`,
  ].join("|"),
  "gm",
);

/**
 * A file's text without its comments, here-documents and strings of several lines. It is a rough
 * cut, for use before anything is parsed.
 */
export function codeOf(text: string): string {
  let code = "";
  let done = 0;
  for (const { 0: found, index, groups } of text.matchAll(NOT_CODE)) {
    const isKept = groups?.comment === undefined && !found.includes("\n");
    code += text.slice(done, index) + (isKept ? withoutSentences(found) : (groups?.rest ?? ""));
    done = index + found.length;
  }
  return code + text.slice(done);
}

/** In `"first; source x.sh"`, no command starts after the semicolon. */
function withoutSentences(quoted: string): string {
  const holdsCode = quoted.startsWith('"') && quoted.includes("$(");
  return holdsCode ? quoted : quoted.replace(/[;&|(]|\b(?:then|do|else|if) /g, "_");
}
