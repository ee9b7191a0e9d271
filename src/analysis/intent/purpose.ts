import type { AndOrList, FunctionDefinition, SimpleCommand } from "../../syntax/nodes.js";
import { usesInFile } from "../tree/uses-in-file.js";
import { commandName, soleCommand } from "../tree/commands.js";
import type { ParsedFile } from "../tree/file.js";
import { runsConditionally } from "../tree/scope.js";
import { usageOf } from "../usage/index.js";
import { literalValue } from "../tree/words.js";
import { nameWords } from "./names.js";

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

const EXITS = new Set("die abort fatal exit quit panic bail croak terminate assert".split(" "));

/** With one of these names, a function whose last word is always `exit` means it. */
const MAY_EXIT = new Set(
  "error err fail failure failed usage help man manual version invalid unknown unsupported crash halt stop".split(
    " ",
  ),
);

const SAYS_IT_EXITS =
  /(?<![@\w-])(exit(s|ing)?\b(?![ _-]*(code|status|value)|\s*:)|abort(s|ing)?\b|terminates?\b|dies?\b|quits?\b|fatal\b|(never|not) returns?\b(?! \w)|(ends?|stops?|halts?) (the )?(script|program|shell|execution))/i;

export function existsToExit(owner: FunctionDefinition, exit: SimpleCommand, file: ParsedFile): boolean {
  const name = owner.name.text.replace(/exit[-_]?(code|status)$/i, "");
  // `dief` and `errorf` take a format, as `printf` does.
  const words = nameWords(name).flatMap((word) => [word, word.replace(/f$/, "")]);
  // Bash runs this hook in a subshell.
  if (name === "command_not_found_handle") return true;
  // A program's entry point, or a part of it such as `app::main::run`.
  if (words.at(-1) === "main" || /(^|::|\.)main[.:]/.test(name)) return true;
  if (words.some((word) => EXITS.has(word))) return true;
  if (words.some((word) => MAY_EXIT.has(word)) && !runsConditionally(exit)) return true;
  if (/(^|::|\.)exit[.:]/.test(owner.name.text) || usesInFile(file).handlers.has(owner.name.text))
    return true;
  return SAYS_IT_EXITS.test(statedPurpose(owner, file));
}

const NAMED_TO_MOVE = /^(\w{0,3}cd|chdir|pushd|goto|enter|jump|main)$/;

const SAYS_IT_MOVES =
  /\b(cd|cds|chdir|pushd)\b|\b(go(es)?|jumps?|navigates?)\b[^.\n]*\b(director(y|ies)|dirs?|folders?)\b|\b(chang|switch|mov|set)\w*( (the|current|working|\w+'s))* (director(y|ies)|dirs?|folders?|cwd|pwd)\b|\b(chang|switch|go|mov|jump|navigat)\w* (to|into|up|back)\b|\benters?\b|\b(working|current) directory (is|becomes|changes)/i;

export function existsToMove(owner: FunctionDefinition, file: ParsedFile): boolean {
  const words = nameWords(owner.name.text);
  if (words.some((word) => NAMED_TO_MOVE.test(word)) || /(^| )go( home)?$/.test(words.join(" "))) return true;
  return SAYS_IT_MOVES.test(`${words.join(" ")}\n${statedPurpose(owner, file)}`);
}
