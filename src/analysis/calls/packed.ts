import type { FileFacts } from "../facts.js";
import { memoize } from "../memo.js";

/**
 * `command` is run where it stands, `handler` later (`trap`, `complete -F`) and `alias` in place of another
 * name; `name` only names a function (`export -f`, `unset -f`, `declare -F`, `command -v`).
 */
export type CallKind = (typeof KINDS)[number];

const KINDS = ["command", "handler", "alias", "name"] as const;

export interface Call {
  name: string;
  start: number;
  kind: CallKind;
  /** The number of arguments, where the text shows it. */
  count: number | undefined;
  /** The arguments that could be the name of a function or variable. The first has position 1. */
  args: NamedArgument[];
}

export interface NamedArgument {
  name: string;
  start: number;
  position: number;
}

/** Names hold no space and no `;`. */
export function packCalls(calls: readonly Call[]): string {
  const pack = ({ name, start, kind, count, args }: Call): string =>
    `${name} ${start} ${KINDS.indexOf(kind) || ""} ${count ?? ""}` +
    args.map((arg) => ` ${arg.name} ${arg.start - start} ${arg.position}`).join("");
  return calls.map(pack).join(";");
}

function unpackCall(packed: string): Call {
  const fields = packed.split(" ");
  const start = Number(fields[1]);
  const args: NamedArgument[] = [];
  for (let at = 4; at < fields.length; at += 3) {
    args.push({
      name: fields[at] ?? "",
      start: start + Number(fields[at + 1]),
      position: Number(fields[at + 2]),
    });
  }
  const kind = KINDS[Number(fields[2])] ?? "command";
  return { name: fields[0] ?? "", start, kind, count: fields[3] ? Number(fields[3]) : undefined, args };
}

const unpackCalls = memoize((packed: string) => (packed ? packed.split(";").map(unpackCall) : []), 16);

/** A file's calls, in the order of the text. Calls of builtins are not among them. */
export function callsIn(file: FileFacts): readonly Call[] {
  return unpackCalls(file.calls);
}

/** The calls that have this name as their command or as an argument. It spares unpacking the rest. */
export function callsNaming({ calls }: FileFacts, name: string): Call[] {
  const found: Call[] = [];
  for (let at = calls.indexOf(`${name} `); at !== -1; at = calls.indexOf(`${name} `, at + 1)) {
    if (at > 0 && calls[at - 1] !== " " && calls[at - 1] !== ";") continue;
    const start = calls.lastIndexOf(";", at) + 1;
    const end = calls.indexOf(";", at);
    at = end === -1 ? calls.length : end;
    found.push(unpackCall(calls.slice(start, at)));
  }
  return found;
}

/** The calls whose command passes the test. It spares unpacking the rest. */
export function callsOf({ calls }: FileFacts, isWanted: (command: string) => boolean): Call[] {
  const found: Call[] = [];
  for (let start = 0, end; start < calls.length; start = end + 1) {
    end = calls.indexOf(";", start);
    if (end === -1) end = calls.length;
    if (isWanted(calls.slice(start, calls.indexOf(" ", start))))
      found.push(unpackCall(calls.slice(start, end)));
  }
  return found;
}

/** Just the commands' names, for a look over the whole project. */
export function namesCalledIn(file: FileFacts): string[] {
  return file.calls.match(/(?<![^;])[^ ;]+/g) ?? [];
}

/** A parameter that a function hands to a command. */
export interface Flow {
  parameter: number;
  /** A command's name, `RUNS`, `ASSIGNS` or `READS`. */
  command: string;
  /** Which argument of that command it becomes. */
  position: number;
  /** The later parameters follow it, as with `"$@"`. */
  rest: boolean;
}

/** The parameter is run as a command. */
export const RUNS = "!";
/** The parameter names a variable that is changed. */
export const ASSIGNS = "=";
/** The parameter may name a variable that is read. */
export const READS = "=$";

export function packFlows(flows: readonly Flow[]): string {
  const pack = (flow: Flow): string =>
    `${flow.command} ${flow.parameter} ${flow.position}${flow.rest ? " +" : ""}`;
  return [...new Set(flows.map(pack))].join(";");
}

export function unpackFlows(packed: string | undefined): Flow[] {
  return (packed ? packed.split(";") : []).map((flow) => {
    const [command = "", parameter, position, rest] = flow.split(" ");
    return { command, parameter: Number(parameter), position: Number(position), rest: rest !== undefined };
  });
}
