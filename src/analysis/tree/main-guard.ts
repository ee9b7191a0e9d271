import type { AndOrList, List, Pipeline, Script } from "../../syntax/nodes.js";
import { commandName } from "./commands.js";

/** Which way a test comes out when the file is run as a program, as opposed to sourced. */
export type WhenRun = "succeeds" | "fails";

const OWN_NAME = /\$(0|\{0(?!\d))|\bBASH_ARGV0\b/;
const SOURCE_NAME = /\bBASH_SOURCE\b/;
const CALL_DEPTH = /\$\{#(BASH_SOURCE|BASH_LINENO|FUNCNAME)\[[@*]\]\}"?\s*(\S+)\s*"?(\d)/;

/** Reads `[[ $0 == "${BASH_SOURCE[0]}" ]]` and its other spellings; undefined for any other pipeline. */
export function mainTest(pipeline: Pipeline | undefined, script: Script): WhenRun | undefined {
  const command = pipeline?.commands[0];
  if (!pipeline || !command) return undefined;
  const text = script.text.slice(command.start, command.end);
  const isTest =
    command.type === "Conditional" ||
    command.type === "ArithmeticCommand" ||
    ["[", "test"].includes(commandName(command) ?? "");
  const succeeds = isTest
    ? comparisonWhenRun(text)
    : /^(\(\s*return\b|caller\b)/.test(text)
      ? false
      : undefined;
  if (succeeds === undefined) return undefined;
  return succeeds === pipeline.negated ? "fails" : "succeeds";
}

function comparisonWhenRun(text: string): boolean | undefined {
  const negated = /^\S+\s+!\s/.test(text);
  const depth = CALL_DEPTH.exec(text);
  if (depth) return /^(==?|-eq|-l[te]|<=?)$/.test(depth[2] ?? "") !== negated;
  if (!OWN_NAME.test(text) || !SOURCE_NAME.test(text)) return undefined;
  return text.includes("!=") === negated;
}

/** The same for the condition of an `if`: the first main test in it decides. */
export function mainCondition(condition: List, script: Script): WhenRun | undefined {
  const pipelines = condition.statements.at(-1)?.pipelines ?? [];
  return pipelines.map((pipeline) => mainTest(pipeline, script)).find(Boolean);
}

/** The index of the statement's first pipeline that is reached only when the file is run. */
export function firstOnlyWhenRun(statement: AndOrList, script: Script): number | undefined {
  const index = statement.operators.findIndex(
    ({ text }, at) => mainTest(statement.pipelines[at], script) === (text === "&&" ? "succeeds" : "fails"),
  );
  return index === -1 ? undefined : index + 1;
}

/** `[[ $0 == "$BASH_SOURCE" ]] || return`, after which nothing runs in a sourced file. */
export function returnsWhenSourced(statement: AndOrList, script: Script): boolean {
  const [first, second] = statement.pipelines;
  const command = first?.commands[0];
  if (command?.type === "If") {
    const [branch] = command.branches;
    const last = branch?.body.statements.at(-1)?.pipelines[0]?.commands[0];
    return !!branch && mainCondition(branch.condition, script) === "fails" && commandName(last) === "return";
  }
  if (commandName(command) === "return") return true;
  const whenRun = statement.operators[0]?.text === "&&" ? "fails" : "succeeds";
  return commandName(second?.commands[0]) === "return" && mainTest(first, script) === whenRun;
}
