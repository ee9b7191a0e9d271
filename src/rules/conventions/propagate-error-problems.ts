import { buildGraph } from "../../analysis/flow/build-graph.js";
import { type FailurePath, followFailure, REACH } from "../../analysis/flow/failure-path.js";
import type { Graph, Step } from "../../analysis/flow/graph.js";
import { commandAt, isTestStep } from "../../analysis/flow/paths.js";
import { isNamedToFail, passesStatusOn } from "../../analysis/intent/exits.js";
import { isSearch } from "../../analysis/intent/expected-failures.js";
import { isMisspeltReturn, returnsNoStatus } from "../../analysis/intent/misspellings.js";
import { isNamedAsPredicate, isTest } from "../../analysis/intent/predicates.js";
import { releaseFollows } from "../../analysis/intent/releases.js";
import { commandName, DECLARATION_BUILTINS } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import type { Span } from "../../source/span.js";
import type { Command, Node, Pipeline, SimpleCommand, Word } from "../../syntax/nodes.js";
import type { Fix } from "../rule.js";
import { bracesFix, insertion, isStep, propagationFix } from "./propagate-error-fix.js";

export interface Problem {
  message: string;
  fix?: Fix;
  /** It is none if the project defines this name, which looks like a misspelt `return`. */
  unlessDefined?: string;
  /** It is none if the function that this step calls can fail. */
  unlessFails?: number;
}

/** What the file alone tells of a call. The project decides whether its `calls` return and its `pipelines` fail. */
export interface Diagnosis extends Pick<FailurePath, "calls" | "pipelines"> {
  problem?: Problem;
  /** An offset that the calls share which one change would mend. */
  key: number;
}

interface Surroundings {
  file: ParsedFile;
  /** By their start. */
  commands: ReadonlyMap<number, SimpleCommand>;
  isChecked: (command: Command) => boolean;
  wayOut: (node: Node) => string;
  allowLast: boolean;
}

const ASKS_IF_FAILED = /^(\[\[?|test|\(\()\s*"?\$\?"?\s*((-ne|-gt|!=|>)\s*["']?0["']?\s*)?(\]\]?|\)\))?$/;

export function diagnose(call: SimpleCommand, around: Surroundings): Diagnosis | undefined {
  const { file, commands } = around;
  const graph = buildGraph(enclosingFunction(call) ?? file.script, file.idioms);
  const index = commandAt(graph, call);
  if (index === undefined || neverRuns(graph, index)) return undefined;
  const asking =
    (question: (command: SimpleCommand) => boolean) =>
    (step: Step): boolean => {
      const command = step.effect === "status" ? undefined : commands.get(step.start);
      return command !== undefined && question(command);
    };
  const path = followFailure(graph, index, {
    alwaysFails: isNamedToFail(commandName(call) ?? ""),
    isMisspelt: asking((command) => isMisspeltReturn(command) || returnsNoStatus(command)),
    passesStatusOn: asking(passesStatusOn),
    asksIfFailed: ({ start, end }) => ASKS_IF_FAILED.test(file.text.slice(start, Math.min(end, start + 40))),
  });
  const pipeline = pipelineAround(call, graph[path.outermost] as Step);
  const problem = problemOf(call, pipeline, path, graph, around);
  if (!problem && path.pipelines.length === 0) return undefined;
  const key = path.fate.kind === "lost" ? call.start : pipeline.parent.end;
  return { problem, key, calls: [index, ...path.calls], pipelines: path.pipelines };
}

export function pipeMessage(name: string, way: string, script: string | undefined): string {
  return `Without pipefail, ${script ? `as in ${script}, ` : ""}the pipeline hides a failure of '${name}'; set that option, or assign its output first: 'name=$(${name} …) || ${way} $?'.`;
}

function problemOf(
  call: SimpleCommand,
  pipeline: Pipeline,
  { fate, outermost, hasLeftSubshell, pipelines }: FailurePath,
  graph: Graph,
  around: Surroundings,
): Problem | undefined {
  const { file, commands, isChecked, wayOut, allowLast } = around;
  if (fate.kind === "handled") return undefined;
  const [name, way, statement] = [commandName(call) ?? "", wayOut(pipeline), pipeline.parent];
  const by = "by" in fate ? (graph[fate.by] as Step) : undefined;
  const stray = fate.kind === "dropped" || fate.kind === "last" ? strayReturn(call) : undefined;
  if (stray) {
    const fix = { safe: !releaseFollows(call, statement), edits: [insertion(stray.start, "|| ")] };
    return { message: `'${stray.text}' is an argument of '${name}' here; put '||' before it.`, fix };
  }
  switch (fate.kind) {
    case "left": {
      const guarded = afterGuard(call, graph, outermost, around);
      const message = `The '${way}' also runs when the test before '${name}' is false; write 'if test; then ${name} … || ${way} $?; fi'.`;
      return guarded && { message, fix: bracesFix(guarded) };
    }
    case "misspelt": {
      const { start, end } = by as Step;
      const message = `'${file.text.slice(start, end)}' is misspelt, so a failure of '${name}' is not passed on; write '${way} $?'.`;
      return { message, unlessDefined: by?.effect === "call" ? by.name : undefined };
    }
    case "stale":
      return {
        message: `When '${name}' fails, '$?' is 0 by the time that it is used, after ${describe(by as Step)}; write '${name} … || ${way} $?', or save it first with '|| { status=$?; …; ${way} "$status"; }'.`,
        unlessFails: by?.effect === "call" ? fate.by : undefined,
      };
    case "lost":
      return { message: lostMessage(name, commandAround(call, by as Step), way) };
    case "replaced": {
      const other = by?.effect === "status" ? undefined : commandName(commands.get(by?.start ?? -1));
      return {
        message: `When '${name}' fails, ${other ? `'${other}'` : "what follows '||'"} runs and the status is lost; end with '|| { …; ${way} 1; }', or with '|| :' to ignore it.`,
        unlessFails: fate.ifSure && fate.by,
      };
    }
  }
  if (fate.kind === "last" && allowLast) return undefined;
  const fix = propagationFix(pipeline, way, isChecked);
  const isGuarded = fix.safe && "edits" in fix && fix.edits.length > 1;
  const advice =
    (isGuarded ? `write 'test && { ${name} … || ${way} $?; }'` : `add '|| ${way} $?'`) +
    (pipelines.length > 0 ? ", and keep pipefail on" : "");
  const scope = enclosingFunction(call) ? "function" : "file";
  // The author's `return` or `exit` ends a subshell, whose other ways to fail would be passed on too.
  const isWidened = hasLeftSubshell && graph[outermost]?.effect === "status";
  const message = isWidened
    ? `When '${name}' fails, only the subshell ends, and the ${scope} carries on; after the subshell or pipeline, ${advice}.`
    : fate.kind === "last"
      ? `The status of '${name}' is passed on only while it is the ${scope}'s last command; ${advice}.`
      : `The ${scope === "file" ? "script" : scope} carries on when '${name}' fails; ${advice}.`;
  // What follows `throw… &&` never runs, so there is no telling what the author meant.
  const isUnclear =
    isNamedToFail(name) && statement.operators[statement.pipelines.indexOf(pipeline)]?.text === "&&";
  return {
    message,
    fix: { ...fix, safe: fix.safe && !isUnclear && !isWidened && !releaseFollows(call, statement) },
  };
}

/** `true || fn` is a way to show ShellCheck a call without making it. */
function neverRuns(graph: Graph, index: number): boolean {
  const { start } = graph[index] as Step;
  let before = index - 1;
  while ((graph[before]?.start ?? -1) >= start) before--;
  const step = graph[before];
  return (
    step?.effect === "builtin" && /^(:|true)$/.test(step.name) && !!step.tested && step.next !== before + 1
  );
}

/** In `test && call || return`, the pipeline after the test, whose being false reaches the same `return`. */
function afterGuard(
  call: SimpleCommand,
  graph: Graph,
  index: number,
  around: Surroundings,
): Pipeline | undefined {
  const { fail, caught } = graph[index] as Step;
  if (fail === undefined || typeof caught !== "number") return undefined;
  const first = Math.max(0, index - REACH);
  const guard = graph
    .slice(first, index)
    .findLast((step, offset) => step.fail === fail && step.caught === caught && isGuard(first + offset));
  if (!guard) return undefined;
  const { pipelines } = pipelineAround(call, call, guard).parent;
  return pipelines.find(({ start }) => start >= guard.end);

  function isGuard(other: number): boolean {
    const step = graph[other] as Step;
    if (isTestStep(step) || (step.effect === "status" && step.of === "!")) return true;
    // A pipeline's status is that of its last command, after which come the two ends of its subshell.
    const own = step.effect === "status" ? graph[other - 3] : step;
    const command = around.commands.get(own?.start ?? -1);
    if (command?.parent.type !== "Pipeline" || isStep(command.parent, around.isChecked)) return false;
    return isTest(command) || isSearch(command) || isNamedAsPredicate(commandName(command) ?? "");
  }
}

/** The innermost pipeline around a call that holds a span, and whose statement holds another. */
function pipelineAround(call: Node, span: Span, other: Span = span): Pipeline {
  let node = call;
  while (node.type !== "Pipeline" || !covers(node, span) || !covers(node.parent, other))
    node = node.parent as Node;
  return node;
}

function commandAround(call: Node, substitution: Span): Node | undefined {
  let node: Node | undefined = call;
  while (node && node.start > substitution.start) node = node.parent;
  while (node && !("redirects" in node)) node = node.parent;
  return node;
}

function covers(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function describe(step: Step): string {
  if (isTestStep(step)) return "the test";
  const name = step.effect === "status" ? step.of : "name" in step ? step.name : "";
  return name === "=" ? "the assignment" : name ? `'${name}'` : "another command";
}

/** The `return` of `throwArgument "$handler" oops return $?`. */
function strayReturn({ words, redirects }: SimpleCommand): Word | undefined {
  const [keyword, status] = words.slice(1).slice(-2);
  if (!keyword || !status || redirects.some(({ start }) => start > keyword.start)) return undefined;
  return /^(return|exit)$/.test(keyword.text) && /^"?\$\?"?$/.test(status.text) ? keyword : undefined;
}

function lostMessage(name: string, by: Node | undefined, way: string): string {
  const command = by?.type === "SimpleCommand" ? commandName(by) : undefined;
  const remedy = `'name=$(${name} …) || ${way} $?'`;
  return command !== undefined && DECLARATION_BUILTINS.has(command)
    ? `'${command}' hides the status of '${name}'; declare the variable first, then write ${remedy}.`
    : `The status of '${name}' is lost in this substitution; assign it on its own first: ${remedy}.`;
}
