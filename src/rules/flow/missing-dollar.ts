import { buildGraph, graphOf } from "../../analysis/flow/build-graph.js";
import type { Graph } from "../../analysis/flow/graph.js";
import { introductionOf, stepsByVariable, stepsOn } from "../../analysis/flow/variable-states.js";
import { WELL_KNOWN_PROGRAMS } from "../../analysis/intent/programs.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { Project } from "../../analysis/project/project.js";
import { bodiesIn, type Body, bodyAt, topLevelOf } from "../../analysis/summary/bodies.js";
import { builtinCall } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { type Scope, scopesOf } from "../../analysis/tree/variables/scopes.js";
import { literalValue, soleExpansion } from "../../analysis/tree/words.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Word } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";

/** A word that would make sense as the value of the variable that it names. */
interface Suspect extends Span {
  name: string;
  place: "test" | "file" | "key" | "status" | "command";
  /** For a key. */
  array?: string;
}

const CONSEQUENCES: Record<Suspect["place"], string> = {
  test: "so the result is always the same",
  file: "so it names a file of that name",
  key: "so every value goes by the same key",
  status: "and a status must be a number",
  command: "so bash looks for a command of that name",
};

const TAKES_FILES =
  /^(\.|source|cd|pushd|rm|rmdir|mkdir|cp|mv|ln|cat|touch|chmod|chown|ls|tee|dirname|basename|realpath|readlink)$/;
const STRING_COMPARISON = /^(==?|!=|=~)$/;
const NUMERIC_COMPARISON = /^-(eq|ne|lt|le|gt|ge)$/;
const FILE_TEST = /^-[bcdefghkprsuwxLS]$/;
const CONNECTIVE = /^(&&|\|\||!|\\?[()]|-a|-o)$/;

export default defineRule({
  id: "missing-dollar",
  kind: "defect",
  summary: "A variable's name is not used where its value is meant.",
  description: `Without its \`$\`, a variable's name is just a word, and bash takes it without complaint. This rule reports a word
that names a variable in scope, when it stands as:

- an operand that makes a test or a \`case\` constant;
- a double-quoted file, given to a command such as \`rm\` or \`cd\`, to a file test or to a redirect;
- the status of \`return\` or \`exit\`;
- a command, when the variable only holds \`true\` or \`false\`;
- the key of an associative array which the same function also indexes by that variable's value.

To say that the word itself is meant, put it in single quotes.`,
  level: "error",
  sameAs: [2050, 2078, 2152, 2157, 2170, 2194, 2242],
  examples: {
    bad: [
      `db::open() {\n  local mode=$1\n  if [[ "mode" == ro ]]; then echo "read only"; fi\n}`,
      `db::ping() {\n  local found=false\n  pg_isready && found=true\n  if ! found; then echo "down"; fi\n}`,
    ],
    good: [`db::open() {\n  local mode=$1\n  if [[ "$mode" == ro ]]; then echo "read only"; fi\n}`],
  },
  check({ file, note }: FileContext<unknown, Suspect>) {
    const suspect = (word: Word | undefined, place: Suspect["place"], array?: string): void => {
      const name = /^("?)\{?([A-Za-z_]\w*)\}?\1$/.exec(word?.text ?? "")?.[2];
      if (!word || name === undefined || (place === "file" && !word.text.startsWith('"'))) return;
      note({ name, start: word.start, end: word.end, place, array });
    };
    return {
      Conditional: ({ words }) => inspectTest(words, true, suspect),
      Case: ({ word, items }) => {
        if (items.every(({ patterns }) => patterns.every(isConstant))) suspect(word, "test");
      },
      Redirect({ operator, target }) {
        if (/^(<|>>?|&>>?)$/.test(operator)) suspect(target, "file");
      },
      SimpleCommand(command) {
        const { name = "", args = [] } = builtinCall(command) ?? {};
        if (name === "[" || name === "test")
          inspectTest(name === "[" ? args.slice(0, -1) : args, false, suspect);
        else if (name === "return" || name === "exit") suspect(args[0], "status");
        else if (TAKES_FILES.test(name)) for (const word of args) suspect(word, "file");
      },
      end() {
        for (const scope of scopesOf(file)) {
          flagsRunIn(scope, file).forEach(note);
          const indexed = scope.nodes.flatMap((node) => {
            if ((node.type !== "Assignment" && node.type !== "ParameterExpansion") || !node.subscript)
              return [];
            return { array: node.type === "Assignment" ? node.name.text : node.name, key: node.subscript };
          });
          const byValue = new Set(
            indexed.map(({ array, key }) => `${array}[${soleExpansion(key)?.name ?? ""}`),
          );
          for (const { array, key } of indexed)
            if (byValue.has(`${array}[${key.text}`)) suspect(key, "key", array);
        }
      },
    };
  },
  linksOnlyNotes: true,
  link({ file, project, notes, report }) {
    for (const suspect of notes) {
      const { name, place } = suspect;
      if (place === "command" ? !isCommand(name, project) : namesVariable(suspect, file, project))
        report(
          suspect,
          `This is the word '${name}', not the variable's value, ${CONSEQUENCES[place]}. Write "$${name}".`,
        );
    }
  },
});

function namesVariable({ name, start, place, array }: Suspect, file: FileFacts, project: Project): boolean {
  const body = bodyAt(file, start);
  const isInScope =
    sets(body.graph, name) ||
    sets(topLevelOf(file).graph, name) ||
    (place !== "file" && (stepsByVariable(body.graph).has(name) || project.filesDeclaring(name).length > 0));
  return isInScope && (array === undefined || isAssociative(array, body, project));
}

function isConstant(word: Word | undefined): boolean {
  return literalValue(word) !== undefined;
}

/** In `[[ ]]`, the operands of `-eq` and its kin are arithmetic, where a bare name is right. */
function inspectTest(
  words: Word[],
  isConditional: boolean,
  suspect: (word: Word | undefined, place: Suspect["place"]) => void,
): void {
  const terms: Word[][] = [[]];
  for (const word of words) {
    if (CONNECTIVE.test(word.text) && (isConditional ? !word.text.startsWith("-") : true)) terms.push([]);
    else terms.at(-1)?.push(word);
  }
  for (const term of terms) {
    const [first, second, third] = term;
    const operator = (term.length === 2 ? first : second)?.text ?? "";
    if (term.length === 1) suspect(first, "test");
    else if (term.length === 2 && /^-[nz]$/.test(operator)) suspect(second, "test");
    else if (term.length === 2 && FILE_TEST.test(operator)) suspect(second, "file");
    else if (term.length !== 3) continue;
    else if (STRING_COMPARISON.test(operator) && isConstant(first) && isConstant(third))
      suspect(first, "test");
    else if (NUMERIC_COMPARISON.test(operator) && !isConditional)
      for (const word of [first, third]) suspect(word, "test");
  }
}

function sets(graph: Graph, name: string): boolean {
  return introductionOf(graph, name) !== undefined;
}

function isAssociative(array: string, body: Body, project: Project): boolean {
  const homes =
    stepsOn(body.graph, array, "declare").length > 0
      ? [body]
      : project.filesDeclaring(array).flatMap(bodiesIn);
  return homes.some(({ graph }) => stepsOn(graph, array, "declare").some(({ flags }) => flags.includes("A")));
}

/** The commands that are the name of a variable which only holds `true` or `false`. */
function flagsRunIn(scope: Scope, file: ParsedFile): Suspect[] {
  const graph = graphOf(scope, file);
  const homes = [graph, buildGraph(file.script, file.idioms)];
  const found: Suspect[] = [];
  for (const step of graph)
    if (step.effect === "call" && step.name && step.count === 0 && isFlag(step.name, homes))
      found.push({ name: step.name, ...spanOf(step), place: "command" });
  return found;
}

function isFlag(name: string, homes: Graph[]): boolean {
  const home = homes.find((graph) => sets(graph, name));
  const writes = home ? stepsOn(home, name, "write") : [];
  return writes.length > 0 && writes.every(({ value }) => value === "true" || value === "false");
}

function isCommand(name: string, project: Project): boolean {
  return (
    WELL_KNOWN_PROGRAMS.has(name) ||
    project.definitions(name).length > 0 ||
    project.isProvided(name) ||
    project.mayBeHidden(name)
  );
}
