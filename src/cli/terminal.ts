import { printable } from "../source/printable.js";

export const EXIT = { clean: 0, findings: 1, failure: 2 } as const;

/** One line on stderr. */
export function tell(message: string): void {
  process.stderr.write(`bashlint: ${printable(message)}\n`);
}

/** Undefined unless the stream is a terminal. */
export function columnsOf(stream: NodeJS.WriteStream = process.stdout): number | undefined {
  return stream.isTTY ? stream.columns || Math.max(Number(process.env.COLUMNS), 0) || 80 : undefined;
}

/** `flag` is `--color` or `--no-color`, if one was given. */
export function usesColor(flag: boolean | undefined, stream: NodeJS.WriteStream = process.stdout): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (flag !== undefined) return flag;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY === true && TERM !== "dumb";
}

/** Rows in aligned columns. Cells are made printable. */
export function table(rows: readonly (readonly string[])[], indent = ""): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells)
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return cells
    .map(
      (row) =>
        `${indent}${row
          .map((cell, column) => cell.padEnd(widths[column] ?? 0))
          .join("  ")
          .trimEnd()}\n`,
    )
    .join("");
}
