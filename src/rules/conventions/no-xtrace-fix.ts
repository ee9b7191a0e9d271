import { builtinCall, soleCommand } from "../../analysis/tree/commands.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { optionChanges } from "../../analysis/tree/shell-options.js";
import { nextStatement, positionOf } from "../../analysis/tree/statements.js";
import type { Edit } from "../../source/edit.js";
import type { AndOrList, Node, Redirect, Script, SimpleCommand, Token } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";

export const TRACE_SETTINGS = /^(PS4|BASH_XTRACEFD)$/;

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
  return (isStatusUsed(statement, text) ? undefined : statementRemoval(statement, text)) ?? placeholder;
}

/** `set` succeeds. Without it, whatever takes its status would get that of the command before. */
function isStatusUsed(statement: AndOrList, text: string): boolean {
  const next = nextStatement(statement);
  if (!next) return statement.parent.parent.type !== "Script" || positionOf(statement) > 0;
  if (soleCommand(next)?.type === "FunctionDefinition") return false;
  return /^(return|exit)$|^.*(\$\{?\?|PIPESTATUS)/.test(text.slice(next.start, next.end));
}

/** Whether the file sets up, redirects or switches off a trace, which shows that its author wants it. */
export const managesTrace = memoizeWeakly((script: Script): boolean => {
  const tracing = new Set<string | undefined>();
  const redirected = new Set<string>();
  let manages = false;
  walk(script, {
    Assignment: ({ name }) => void (manages ||= TRACE_SETTINGS.test(name.text)),
    Redirect: ({ descriptor }) => void (manages ||= descriptor === "{BASH_XTRACEFD}"),
    SimpleCommand(command) {
      const call = builtinCall(command);
      if (!call) return;
      const change = optionChanges(command).findLast(({ name }) => name === "xtrace");
      const isRedirected = redirectsErrors(command);
      if (isRedirected) redirected.add(call.name);
      if (change?.on) tracing.add(enclosingFunction(command)?.name.text);
      // `set -` switches tracing off.
      const isDash = call.name === "set" && call.args[0]?.text === "-";
      manages ||= isDash || savesOptions(command) || change?.on === false;
      manages ||= isRedirected && (change?.on === true || call.name === "exec");
    },
  });
  return manages || [...redirected].some((name) => tracing.has(name));
});

/** `local -` puts them back on return, and `set +o` prints the commands that do. */
export function savesOptions({ words }: SimpleCommand): boolean {
  return /^(local -( .*)?|set \+o|shopt -(po|op)( xtrace)?)$/.test(words.map(({ text }) => text).join(" "));
}

/** By its own redirects, or by those of a command around it. */
function redirectsErrors(command: SimpleCommand): boolean {
  const movesErrors = ({ descriptor, operator, target }: Redirect): boolean =>
    descriptor === "2" || operator.startsWith("&>") || (operator === ">&" && !/^[\d-]+$/.test(target.text));
  for (let node: Node | undefined = command; node; node = node.parent)
    if ("redirects" in node && node.redirects.some(movesErrors)) return true;
  return false;
}

function statementRemoval(statement: AndOrList, text: string): Edit | undefined {
  const { start, end } = statement;
  const lineStart = text.lastIndexOf("\n", start - 1) + 1;
  const newline = text.indexOf("\n", end);
  const lineEnd = newline === -1 ? text.length : newline;
  const after = /^[ \t]*(;(?![;&])[ \t]*)?/.exec(text.slice(end, lineEnd))?.[0] ?? "";
  const startsLine = start === 0 || /^[ \t]*$/.test(text.slice(lineStart, start));
  if (startsLine && end + after.length === lineEnd) {
    const standsApart = text.startsWith("\n\n", lineStart - 2) && text[lineEnd + 1] === "\n";
    const last = lineEnd + (standsApart ? 2 : 1);
    return { start: start === 0 ? 0 : lineStart, end: Math.min(last, text.length), text: "" };
  }
  if (startsLine || (nextStatement(statement)?.start ?? Infinity) < lineEnd) {
    return { start, end: end + after.length, text: "" };
  }
  const previous = statement.parent.statements[positionOf(statement) - 1];
  const followsSemicolon = previous && /^[ \t]*;[ \t]*$/.test(text.slice(previous.end, start));
  return followsSemicolon ? { start: previous.end, end, text: "" } : undefined;
}
