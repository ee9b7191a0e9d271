import { soleCommand } from "../../analysis/tree/commands.js";
import { optionChanges } from "../../analysis/tree/shell-options.js";
import { nextStatement, positionOf } from "../../analysis/flow/status.js";
import type { Edit } from "../../source/edit.js";
import type { AndOrList, SimpleCommand, Token } from "../../syntax/nodes.js";

/** An argument of `set`, `shopt` or a shebang. `value` is undefined if it is computed. */
export interface Argument extends Token {
  value: string | undefined;
}

/** What is left of each argument without xtrace; empty for one that goes. Undefined if too oddly quoted. */
export function withoutXtrace(args: readonly Argument[], isShopt: boolean): string[] | undefined {
  const left = args.map(({ text }) => text);
  if (isShopt) {
    const keepsOthers = args.some(({ value }) => value !== "xtrace" && !value?.startsWith("-"));
    return args.map(({ text, value }) => (keepsOthers && value !== "xtrace" ? text : ""));
  }
  for (let next = 0; next < args.length;) {
    const index = next++;
    const { text = "", value = "" } = args[index] ?? {};
    if (/^--\w/.test(value)) continue;
    if (!/^[-+][a-zA-Z]+$/.test(value)) {
      // With no flag before it, `set "$@"` would list the variables or take its words for flags.
      return value !== "--" && left.slice(0, index).every((word) => word === "") ? undefined : left;
    }
    const kept = value.replace(/[xo]/g, (letter) => {
      const at = letter === "o" ? next++ : undefined;
      if (value.startsWith("+") || (at !== undefined && args[at]?.value !== "xtrace")) return letter;
      if (at !== undefined) left[at] = "";
      return "";
    });
    if (kept !== value && !text.includes(value)) return undefined;
    left[index] = kept === "-" ? "" : text.replace(value, kept);
  }
  return left;
}

/** An argument that goes takes the space before it along. `from` is where the word before the first ends. */
export function argumentEdits(args: readonly Argument[], left: readonly string[], from: number): Edit[] {
  return args.flatMap(({ start, end, text }, index) => {
    const kept = left[index] ?? text;
    if (kept === text) return [];
    return { start: kept === "" ? (args[index - 1]?.end ?? from) : start, end, text: kept };
  });
}

/** Takes a command out, or leaves `:` where the grammar or an operator needs one. */
export function removal(command: SimpleCommand, text: string): Edit {
  const placeholder = { start: command.start, end: command.end, text: ":" };
  const pipeline = command.parent;
  if (pipeline.type !== "Pipeline" || pipeline.negated || pipeline.timed) return placeholder;
  const statement = pipeline.parent;
  const second = statement.pipelines[1];
  if (second) {
    const onlyJoined = /^\s*&&\s*$/.test(text.slice(command.end, second.start));
    return onlyJoined ? { start: command.start, end: second.start, text: "" } : placeholder;
  }
  const list = statement.parent;
  const isFirst = list.statements[0] === statement;
  if (list.parent.type !== "Script" && isFirst && list.statements.every(switchesTracingOn))
    return placeholder;
  return statementRemoval(statement, text) ?? placeholder;
}

function switchesTracingOn(statement: AndOrList): boolean {
  const command = soleCommand(statement);
  return !!command && optionChanges(command).some(({ name, on }) => on && name === "xtrace");
}

function statementRemoval(statement: AndOrList, text: string): Edit | undefined {
  const { start, end } = statement;
  const lineStart = text.lastIndexOf("\n", start - 1) + 1;
  const newline = text.indexOf("\n", end);
  const lineEnd = newline === -1 ? text.length : newline;
  const after = /^[ \t]*(;(?![;&])[ \t]*)?/.exec(text.slice(end, lineEnd))?.[0] ?? "";
  const startsLine = start === 0 || /^[ \t]*$/.test(text.slice(lineStart, start));
  if (startsLine && end + after.length === lineEnd) {
    return { start: start === 0 ? 0 : lineStart, end: Math.min(lineEnd + 1, text.length), text: "" };
  }
  if (startsLine || (nextStatement(statement)?.start ?? Infinity) < lineEnd) {
    return { start, end: end + after.length, text: "" };
  }
  const previous = statement.parent.statements[positionOf(statement) - 1];
  const followsSemicolon = previous && /^[ \t]*;[ \t]*$/.test(text.slice(previous.end, start));
  return followsSemicolon ? { start: previous.end, end, text: "" } : undefined;
}
