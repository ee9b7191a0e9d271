/** The fence is longer than any run of backticks in the code. */
export function fenced(code: string): string {
  const fence = "`".repeat(Math.max(3, longestBacktickRun(code) + 1));
  return `${fence}bash\n${code.trimEnd()}\n${fence}`;
}

export function codeSpan(code: string): string {
  const ticks = "`".repeat(longestBacktickRun(code) + 1);
  const pad = code.includes("`") ? " " : "";
  return `${ticks}${pad}${code.replaceAll("\n", " ")}${pad}${ticks}`;
}

function longestBacktickRun(code: string): number {
  return (code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

/** A comment's prose as Markdown that shows just that: code spans and bullets stay, other markup does not. */
export function prose(text: string): string {
  const escapeLine = (line: string): string =>
    line
      .trim()
      .replace(/(?<!`)`[^`]+`(?!`)|[\\`*<>[\]&~|$]|(?<![a-z\d])_|_(?![a-z\d])/gi, (found) =>
        found.length > 1 ? found : `\\${found}`,
      )
      .replace(/^[#=+]|^-(?! \w)/, "\\$&");
  return text.split("\n").map(escapeLine).join("\n");
}

/** Cells are Markdown already. */
export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/\\?\|/g, "\\|").replaceAll("\n", " ")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}
