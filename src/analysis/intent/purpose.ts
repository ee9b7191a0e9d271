import type { AndOrList, FunctionDefinition } from "../../syntax/nodes.js";
import { commandName, soleCommand } from "../tree/commands.js";
import type { ParsedFile } from "../tree/file.js";
import { usageOf } from "../usage/index.js";
import { literalValue } from "../tree/words.js";

/** `about "…"`, `declare desc="…"` or `local __doc__="…"`: a description kept in the body, where `type` shows it. */
export function isDescription(statement: AndOrList): boolean {
  const command = soleCommand(statement);
  if (/^_?about$/.test(commandName(command) ?? "")) return true;
  const [first] =
    command?.type === "SimpleCommand" && /^(declare|local)$/.test(commandName(command) ?? "")
      ? command.declarations
      : [];
  return (
    first?.name.text === (commandName(command) === "local" ? "__doc__" : "desc") &&
    !!literalValue(first.value)
  );
}

/**
 * All that is written about a function: the comments above it and those that open its body, and
 * a description given as a command, such as `about "…"`.
 */
export function statedPurpose(definition: FunctionDefinition, file: ParsedFile): string {
  const { text } = file;
  const usage = usageOf(definition, file);
  const said = usage ? [text.slice(usage.start, usage.end)] : [];
  const { body } = definition;
  const statements = body.type === "BraceGroup" || body.type === "Subshell" ? body.body.statements : [];
  const opening = statements.find(
    (each) => !isDescription(each) && !/^(description|:)$/.test(commandName(soleCommand(each)) ?? ""),
  );
  said.push(text.slice(body.start + 1, opening?.start ?? body.start));
  return said.join("\n");
}
