import { commandName, soleCommand } from "../../analysis/tree/commands.js";
import { literalValue, soleExpansion } from "../../analysis/tree/words.js";
import type { AndOrList, Assignment, Command, Word } from "../../syntax/nodes.js";
import { defineRule, type Example, type Reporter } from "../rule.js";

/** A statement that returns when `variable` has the `expected` value or, without one, any value. */
interface Guard {
  variable: string;
  word: Word;
  expected: Word | undefined;
}

const example = (assignment: string): Example => ({
  code: `CSV_UTILS_VERSION="csv-utils.sh v1"\n[[ "$CSV_UTILS_SH" = "$CSV_UTILS_VERSION" ]] && return\n${assignment}`,
  filename: "csv-utils.sh",
  settings: { frameworks: ["bash-lib"] },
});

export default defineRule({
  id: "bash-lib/load-guard",
  kind: "defect",
  summary: "A load guard sets the variable that it tests, to the value that it tests for.",
  description: `A file in bash-lib's style returns early when its \`NAME_SH\` variable holds its version. If the next line sets
another variable or another value, the guard never fires: each \`source\` runs the file again and resets its state.

A guard is a top-level test followed by \`return\`, of a variable whose name ends in \`_SH\` or against one whose name
ends in \`_VERSION\` and that the file sets.`,
  level: "error",
  examples: {
    bad: [example('CSV_UTIL_SH="$CSV_UTILS_VERSION"'), example('CSV_UTILS_SH="$CSV_VERSION"')],
    good: [example('CSV_UTILS_SH="$CSV_UTILS_VERSION"')],
  },
  check: ({ report }) => ({
    Script({ body: { statements }, unreadable }) {
      if (unreadable.length > 0) return;
      const assignments = statements.flatMap(assignmentsOf);
      for (const [index, statement] of statements.entries()) {
        const guard = guardOf(statement, assignments);
        if (guard) checkGuard(guard, assignments, statements[index + 1], report);
      }
    },
  }),
});

function checkGuard(guard: Guard, all: Assignment[], next: AndOrList | undefined, report: Reporter): void {
  const { variable, word, expected } = guard;
  const set = all.find(({ name, start }) => name.text === variable && start > word.end);
  if (set) {
    if (!expected || valueOf(set.value, all) === valueOf(expected, all)) return;
    report(
      set.value ?? set,
      `The guard tests for ${expected.text}, so it never fires; set '${variable}' to that.`,
    );
    return;
  }
  const [other] = next ? assignmentsOf(next) : [];
  const isMeant =
    other &&
    (other.name.text.endsWith("_SH") || (expected && valueOf(other.value, all) === valueOf(expected, all)));
  if (isMeant)
    report(other.name, `The guard tests '${variable}', so it never fires; set that variable here.`);
}

function assignmentsOf(statement: AndOrList): Assignment[] {
  const command = soleCommand(statement);
  return command?.type === "SimpleCommand" ? [...command.assignments, ...command.declarations] : [];
}

/** The text that a word stands for, as far as the file's own constants tell. */
function valueOf(word: Word | undefined, assignments: Assignment[]): string {
  if (!word) return "";
  const variable = soleExpansion(word)?.name;
  if (variable === undefined) return literalValue(word) ?? word.text;
  return literalValue(assignments.find(({ name }) => name.text === variable)?.value) ?? `$${variable}`;
}

function guardOf(statement: AndOrList, assignments: Assignment[]): Guard | undefined {
  const [first, operator, second] = operandsOf(testBeforeReturn(statement));
  if (!first || !operator) return undefined;
  const isComparison = second !== undefined && /^==?$/.test(operator.text);
  if (!isComparison && (first.text !== "-n" || second)) return undefined;
  const sides = isComparison ? [first, second] : [operator];
  const nameOf = (word: Word): string => soleExpansion(word)?.name ?? "";
  const isVersion = (word: Word): boolean =>
    nameOf(word).endsWith("_VERSION") && assignments.some(({ name }) => name.text === nameOf(word));
  const word =
    sides.find((side) => nameOf(side).endsWith("_SH")) ??
    (sides.some(isVersion) ? sides.find((side) => nameOf(side) && !isVersion(side)) : undefined);
  return word && { variable: nameOf(word), word, expected: sides.find((side) => side !== word) };
}

/** The test of `TEST && return` or `if TEST; then return; fi`. */
function testBeforeReturn(statement: AndOrList): Command | undefined {
  const [first, second] = statement.pipelines;
  const command = first?.negated ? undefined : first?.commands[0];
  if (command?.type === "If") {
    const [branch] = command.branches;
    const condition = branch?.condition.statements[0];
    const returns = commandName(soleCommand(branch?.body.statements.at(-1))) === "return";
    return returns && !condition?.pipelines[0]?.negated ? soleCommand(condition) : undefined;
  }
  const returns = statement.operators[0]?.text === "&&" && commandName(second?.commands[0]) === "return";
  return returns ? command : undefined;
}

function operandsOf(test: Command | undefined): Word[] {
  let words: Word[] = [];
  if (test?.type === "Conditional") words = test.words;
  else if (test?.type === "SimpleCommand" && commandName(test) === "[") words = test.words.slice(1, -1);
  return words.length <= 3 ? words : [];
}
