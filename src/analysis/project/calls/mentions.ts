import type { FunctionDefinition, Word, WordPart } from "../../../syntax/nodes.js";
import { isDistinctive } from "../../intent/names.js";
import type { Call, NameFacts } from "../facts.js";
import type { Runner } from "../idioms.js";
import type { Scope } from "../../tree/variables/scopes.js";
import { literalValue } from "../../tree/words.js";
import { isCommandName, isNameLike } from "./arguments.js";
import { commandsInString, definitionsIn, HOLE, outline, tokensIn } from "./code-strings.js";
import { letterPattern } from "./letters.js";

/** Stands for the name of a function on the call stack. */
const SOME_FUNCTION = "\uffff";

/** How likely it is that a word names a function: it is run, kept for later, or only shown or compared. */
export type Use = "run" | "stored" | "shown";

export interface Collector {
  scope: Scope;
  calls: Call[];
  names: Record<keyof NameFacts, Set<string>>;
  /** The functions of this file. */
  defined: ReadonlySet<string>;
  /** The variables that this file runs as commands. */
  runVariables: ReadonlySet<string>;
  /** Their arguments name files. */
  importers: ReadonlySet<string>;
  runners: readonly Runner[];
  evaluates: boolean;
  usingOwnName: Set<FunctionDefinition>;
}

export function keepCommands(word: Word, collector: Collector): void {
  for (const { name } of commandsInString(word)) {
    if (name === collector.scope.function?.name.text) continue;
    collector.names.used.add(name);
    collector.names.stored.add(name);
  }
}

/** In a function that looks at the call stack, a word that is compared may be a function's name. */
export function compareWithStack(words: Word[], collector: Collector): void {
  if (!collector.scope.reads.has("FUNCNAME")) return;
  for (const word of words) if (literalValue(word)) mention(word, "stored", collector);
}

export function use(name: string, { names, scope }: Collector): void {
  if (name !== scope.function?.name.text) names.used.add(name);
}

/** Records the names, whole or partly computed, that a word holds. */
export function mention(
  word: { parts: WordPart[] },
  how: Use,
  collector: Collector,
  except?: Set<string>,
): void {
  const knowsStack = collector.scope.reads.has("FUNCNAME");
  const text = outline(word, knowsStack ? (part) => fillHole(part, word, collector) : undefined);
  if (text === "" || text === HOLE) return;
  if (collector.evaluates) for (const name of definitionsIn(text)) addCreated(name, collector);
  const isProse = how !== "run" && /\s/.test(text);
  if (how !== "run" && !isProse && text.includes("/")) return;
  for (const token of tokensIn(text)) {
    if (token.includes(HOLE) || token.includes(SOME_FUNCTION)) {
      if (how === "run" ? /[^\0]/.test(token) : !isProse && isEvidentPattern(token))
        addGlob(collector.names.computed, token);
      continue;
    }
    for (const name of [token, ...namesBehindSigils(token)]) {
      if (isProse && !isDistinctive(name) && !collector.defined.has(name)) continue;
      if (!isNameLike(name) || except?.has(name)) continue;
      use(name, collector);
      if (how !== "shown") collector.names.stored.add(name);
    }
  }
}

/** A mark tells a callback from a plain value, as in `:pick`, `@pick` and `git:pick`. `-pick` and `.pick` are an option and a file. */
export function namesBehindSigils(token: string): string[] {
  return token.split(/^::|(?<!:):(?!:)|[@+!?]|^[.-](?=_)/).slice(1);
}

function fillHole(part: WordPart, word: { parts: WordPart[] }, collector: Collector): string {
  if (part.type !== "ParameterExpansion" || part.name !== "FUNCNAME") return HOLE;
  const fn = collector.scope.function;
  if (!fn || (part.subscript && part.subscript.text !== "0")) return SOME_FUNCTION;
  const own = withoutAffix(fn.name.text, part.operator, literalValue(part.operand));
  const text = outline(word);
  if (
    !/\s/.test(text) &&
    (/\w/.test(text) || part.operator !== undefined) &&
    !/^:?-$/.test(part.operator ?? "")
  )
    collector.usingOwnName.add(fn);
  return own === undefined ? SOME_FUNCTION : text === HOLE && !part.operator ? HOLE : own;
}

function withoutAffix(
  name: string,
  operator: string | undefined,
  affix: string | undefined,
): string | undefined {
  if (operator === undefined || /^:?-$/.test(operator)) return name;
  if (!affix || /[*?[]/.test(affix)) return undefined;
  if (operator.startsWith("#")) return name.startsWith(affix) ? name.slice(affix.length) : name;
  if (operator.startsWith("%")) return name.endsWith(affix) ? name.slice(0, -affix.length) : name;
  return undefined;
}

const EVIDENT = letterPattern(String.raw`^[_@]*[\p{L}][^\0]+\0|\0(_|::)[\p{L}]{2}|\0[\p{Lu}][\p{Ll}]{2}`);

/** Away from a command's position, `cmd_$1` is evidently a name, and `$a.$b` or `${n}s` is not. */
function isEvidentPattern(token: string): boolean {
  if (token.includes(SOME_FUNCTION)) return token.length > 1;
  return EVIDENT(token).test(token);
}

export function addCreated(name: string | undefined, { names }: Collector): void {
  if (name && /[^\0]/.test(name) && isCommandName(name)) addGlob(names.created, name);
}

export function addGlob(globs: Set<string>, token: string): void {
  if (token.length > 200 || /[\s[\]]/.test(token)) return;
  // Many wildcards in one glob would make matching it slow; the outer two say nearly as much.
  const pieces = token.replace(SOME_FUNCTION, "%").split(/[\0\uffff]+/);
  globs.add((pieces.length > 3 ? [pieces[0], pieces[1], pieces.at(-1)] : pieces).join("*"));
}
