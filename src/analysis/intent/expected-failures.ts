import type { AndOrList, Pipeline, SimpleCommand, Word } from "../../syntax/nodes.js";
import { commandName } from "../tree/commands.js";
import type { ParsedFile } from "../tree/file.js";
import { enclosingFunction } from "../tree/scope.js";
import { scopesOf } from "../tree/variables/scopes.js";
import { soleExpansion } from "../tree/words.js";

// The kinds of `test && action` whose status 1 is a fair answer.

const SHOWS_FILE =
  /^(cat|echo|printf|find|ls|head|tail|readlink|realpath|e?grep|awk|cut|jq|wc|stat|(md5|sha\d*|ck)sum)$/;

/** `[ -f "$file" ] && cat "$file"` and `[ -n "$(which jq)" ] && jq …`, where status 1 means "not found". */
export function isLookUp({ pipelines }: AndOrList): boolean {
  const action = pipelines[1]?.commands[0];
  if (action?.type !== "SimpleCommand" || action.redirects.length > 0) return false;
  const name = commandName(action) ?? "";
  const words = wordsOf(pipelines[0]);
  const operandOf = (operator: RegExp): string | undefined =>
    words.filter((_, index) => operator.test(words[index - 1]?.text ?? "")).map(spelling)[0];
  const program = /^\$\((?:which|command -v|type -[pP]) ([\w.-]+)/.exec(operandOf(/^-n$/) ?? "")?.[1];
  if (program === name) return true;
  const path = operandOf(/^-[defrsx]$/);
  return SHOWS_FILE.test(name) && action.words.some((word) => spelling(word) === path);
}

/** `[ -w "$file" ]`, or a predicate that vets the argument which the action uses: if false, the function has failed. */
export function isPrecondition(test: Pipeline, { pipelines }: AndOrList, file: ParsedFile): boolean {
  if (test.negated) return false;
  const isConditional = test.commands[0]?.type === "Conditional";
  const words = wordsOf(test);
  if (words[isConditional ? 0 : 1]?.text === "-w") return true;
  const vetted = !isConditional && words.length === 2 && words[0]?.text !== "test" ? words[1] : undefined;
  if (!vetted || !isArgument(vetted, file)) return false;
  return wordsOf(pipelines.at(-1)).some((word) => soleExpansion(word)?.name === soleExpansion(vetted)?.name);
}

/** `$1`, or a variable that its function sets to one. With a default it is optional. */
function isArgument(word: Word, file: ParsedFile): boolean {
  const isPosition = (value: Word | undefined): boolean => {
    const expansion = soleExpansion(value);
    return !!expansion && !expansion.operator && /^[1-9]$/.test(expansion.name);
  };
  if (isPosition(word)) return true;
  const [name, owner] = [soleExpansion(word)?.name, enclosingFunction(word)];
  const scope = scopesOf(file).find((each) => each.function === owner);
  return !!scope?.writes.some((write) => write.name === name && isPosition(write.assignment?.value));
}

function spelling({ text }: Word): string {
  return text.replace(/["'{}]/g, "");
}

function wordsOf(pipeline: Pipeline | undefined): Word[] {
  const command = pipeline?.commands[0];
  return command && "words" in command ? (command.words ?? []) : [];
}

/** A search, whose status is 1 when it finds nothing. */
export function isSearch({ words }: SimpleCommand): boolean {
  const [name, option] = words.map(({ text }) => text);
  return /^([efzp]?grep|pidof|which|type)$/.test(name ?? "") || (name === "command" && option === "-v");
}
