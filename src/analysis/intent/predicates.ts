import type { Command, FunctionDefinition, SimpleCommand } from "../../syntax/nodes.js";
import { builtinCall } from "../tree/commands.js";
import type { ParsedFile } from "../tree/file.js";
import { nameWords } from "./names.js";
import { statedPurpose } from "./purpose.js";
import { isCondition } from "../tree/statements.js";
import { usageOf } from "../usage/index.js";
import { soleExpansion } from "../tree/words.js";

const ASKS = new Set(
  `is isnt are has have can should needs exist exists contains includes matches match equals eq valid validate
  verify check test assert supports supported enabled available installed empty defined starts ends`.split(
    /\s+/,
  ),
);
/** After one of these, a word such as `test` or `enabled` is only the object. */
const ACTS = /^(run|print|show|list|set|add|create|remove|write)$/;
const SAYS_IT_ASKS =
  /\b(whether|(true|false|0|zero|success|succeeds|fails?|failure|1) (if|when|unless|otherwise)|(checks?|tests?|determines?) (if|that|for)|returns? (true|false))\b/i;

export function isNamedAsPredicate(name: string): boolean {
  const words = nameWords(name);
  return name.endsWith("?") || (!ACTS.test(words[0] ?? "") && words.some((word) => ASKS.has(word)));
}

/** Whether the function's name or comment says that its status is an answer. */
export function isPredicate(definition: FunctionDefinition, file: ParsedFile): boolean {
  if (isNamedAsPredicate(definition.name.text)) return true;
  if (usageOf(definition, file)?.returns.some(({ code }) => code === "1")) return true;
  return SAYS_IT_ASKS.test(statedPurpose(definition, file));
}

/** A command that asks and does nothing: `[ … ]`, `[[ … ]]`, `(( … ))`, `$flag` or a predicate. */
export function isTest(command: Command | undefined): boolean {
  if (command?.type === "Conditional" || command?.type === "ArithmeticCommand") return true;
  if (command?.type !== "SimpleCommand") return false;
  const flag = soleExpansion(command.words[0]);
  if (flag) return command.words.length === 1 && /^[A-Za-z_]/.test(flag.name) && !flag.subscript;
  const name = builtinCall(command)?.name ?? "";
  return (
    name === "[" ||
    name === "test" ||
    name.endsWith("?") ||
    /^(is|has|should)$/.test(nameWords(name)[0] ?? "")
  );
}

/** Whether the caller looks at the command's status, also through `name=$(command)`. */
export function isStatusTested(command: SimpleCommand): boolean {
  if (command.parent.type !== "Pipeline") return false;
  const pipeline = command.parent;
  const statement = pipeline.parent;
  if (pipeline.negated || statement.pipelines.at(-1) !== pipeline || isCondition(statement.parent))
    return true;
  const substitution = statement.parent.parent;
  if (substitution.type !== "CommandSubstitution") return false;
  const word = substitution.parent.type === "DoubleQuoted" ? substitution.parent.parent : substitution.parent;
  return word.parent.type === "Assignment" && isStatusTested(word.parent.parent);
}
