import { builtinCall, DECLARATION_BUILTINS } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { isNamedAsPredicate } from "../../analysis/intent/predicates.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { hasLoadGuard, loadEffects } from "../../analysis/intent/load-effects.js";
import type { Edit } from "../../source/edit.js";
import type { AndOrList, Command, Node, Pipeline } from "../../syntax/nodes.js";
import type { Fix } from "../rule.js";

/** Tells, for a node of the file, whether `return` or `exit` is the way out. */
export function wayOutFinder(file: ParsedFile): (node: Node) => "return" | "exit" {
  let isSourced: boolean | undefined;
  let onlyWhenRun: Set<Node> | undefined;
  return (node) => {
    if (enclosingFunction(node)) return "return";
    isSourced ??= file.role === "library" || (!file.shebang && hasLoadGuard(file.script));
    if (!isSourced) return "exit";
    onlyWhenRun ??= new Set(
      loadEffects(file.script, file.idioms).flatMap((effect) =>
        effect.onlyWhenRun ? effect.command.parent : [],
      ),
    );
    for (let above: Node | undefined = node; above; above = above.parent)
      if (onlyWhenRun.has(above)) return "exit";
    return "return";
  };
}

/**
 * Adds `|| return $?` for a pipeline that fails. At the end of `a && b`, that also answers a failure
 * of `a`: right where `a` is a step, and wrong where it is a test, which gets braces after it.
 */
export function propagationFix(failed: Pipeline, way: string, isChecked: (command: Command) => boolean): Fix {
  const statement = failed.parent;
  const others = lastChain(statement).filter(
    (pipeline) => pipeline !== failed && !isStep(pipeline, isChecked),
  );
  const reachesEnd = lastChain(statement).includes(failed);
  const needsBraces = reachesEnd && others.some(({ start }) => start < failed.start);
  const widens = others.some(({ start }) => start > failed.start) && lastChain(statement).length > 1;
  const edits = needsBraces
    ? [insertion(failed.start, "{ "), insertion(statement.end, ` || ${way} $?; }`)]
    : [insertion(statement.end, ` || ${way} $?`)];
  return { safe: !widens, edits };
}

/** Puts the end of a statement in braces, so that a failure of what comes before does not reach its `||`. */
export function bracesFix({ start, parent: { end } }: Pipeline): Fix {
  return { safe: false, edits: [insertion(start, "{ "), insertion(end, "; }")] };
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

/** The pipelines after the last `||`: those whose failure is the statement's. */
function lastChain({ pipelines, operators }: AndOrList): Pipeline[] {
  return pipelines.slice(operators.findLastIndex(({ text }) => text === "||") + 1);
}

const STEPS =
  /^(shift|echo|printf|cd|pushd|popd|unset|set|return|exit|break|continue|mkdir|rm|cp|mv|touch|chmod|:|true)$/;

const PRINTS = /^_*log(::|[._A-Z]|$)|[Mm]essage$/;

/** Whether the pipeline is run for its effect, so that its failing is an error and not an answer. */
export function isStep({ commands, negated }: Pipeline, isChecked: (command: Command) => boolean): boolean {
  const command = commands.at(-1);
  if (negated || command?.type !== "SimpleCommand") return false;
  const name = builtinCall(command)?.name ?? "";
  return (
    command.words.length === 0 ||
    isChecked(command) ||
    DECLARATION_BUILTINS.has(name) ||
    STEPS.test(name) ||
    (PRINTS.test(name) && !isNamedAsPredicate(name))
  );
}
