import type { FileFacts } from "../facts.js";
import { addTo, memoize } from "../../memo.js";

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

/**
 * The calls of one command stand together, as `name;call;call`, with `;;` before the next command: a look
 * over the whole project asks about every command, and needs few of the calls. Names hold no space and no `;`.
 */
export function packCalls(calls: readonly Call[]): string {
  const groups = new Map<string, string[]>();
  for (const { name, start, kind, count, args } of calls) {
    const named = args.map((arg) => ` ${arg.name} ${arg.start - start} ${arg.position}`);
    addTo(groups, name, `${start} ${KINDS.indexOf(kind) || ""} ${count ?? ""}${named.join("")}`);
  }
  return Array.from(groups, ([name, packed]) => `${name};${packed.join(";")}`).join(";;");
}

function unpackCall(name: string, packed: string): Call {
  const fields = packed.split(" ");
  const start = Number(fields[0]);
  const args: NamedArgument[] = [];
  for (let at = 3; at < fields.length; at += 3) {
    args.push({
      name: fields[at] ?? "",
      start: start + Number(fields[at + 1]),
      position: Number(fields[at + 2]),
    });
  }
  const kind = KINDS[Number(fields[1])] ?? "command";
  return { name, start, kind, count: fields[2] ? Number(fields[2]) : undefined, args };
}

const groupsOf = (calls: string): string[] => (calls ? calls.split(";;") : []);
const commandOf = (group: string): string => group.slice(0, group.indexOf(";"));

/** In the order of the text. */
function unpackGroups(groups: string[], isWanted?: (command: string, packed: string) => boolean): Call[] {
  const found: Call[] = [];
  for (const group of groups) {
    const command = commandOf(group);
    for (const packed of group.slice(command.length + 1).split(";"))
      if (isWanted?.(command, packed) ?? true) found.push(unpackCall(command, packed));
  }
  return found.sort((a, b) => a.start - b.start);
}

const unpackCalls = memoize((calls: string) => unpackGroups(groupsOf(calls)), 16);

/** A file's calls, in the order of the text. Calls of builtins are not among them. */
export function callsIn(file: FileFacts): readonly Call[] {
  return unpackCalls(file.calls);
}

/** The calls that have this name as their command or as an argument. It spares unpacking the rest. */
export function callsNaming({ calls }: FileFacts, name: string): Call[] {
  const groups: string[] = [];
  for (let at = calls.indexOf(name); at !== -1 && at < calls.length; at = calls.indexOf(name, at + 1)) {
    if (!isBoundary(calls[at - 1]) || !isBoundary(calls[at + name.length])) continue;
    const [before, after] = [calls.lastIndexOf(";;", at), calls.indexOf(";;", at)];
    at = after === -1 ? calls.length : after;
    groups.push(calls.slice(before === -1 ? 0 : before + 2, at));
  }
  const asArgument = ` ${name} `;
  return unpackGroups(groups, (command, packed) => command === name || packed.includes(asArgument));
}

const isBoundary = (character = " "): boolean => character === " " || character === ";";

/** The calls whose command passes the test. It spares unpacking the rest. */
export function callsOf({ calls }: FileFacts, isWanted: (command: string) => boolean): Call[] {
  const groups = groupsOf(calls).filter((group) => isWanted(commandOf(group)));
  return groups.length === 0 ? [] : unpackGroups(groups);
}

/** Just the commands' names, each once, for a look over the whole project. */
export function namesCalledIn({ calls }: FileFacts): string[] {
  return groupsOf(calls).map(commandOf);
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
