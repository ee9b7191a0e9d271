import { BUILTINS, commandName } from "../../analysis/tree/commands.js";

import { startsSubshell } from "../../analysis/tree/scope.js";
import { isVariableName } from "../../analysis/tree/variables/reads.js";
import { literalValue } from "../../analysis/tree/words.js";
import type { Node, SimpleCommand, Word } from "../../syntax/nodes.js";
import type { FileContext } from "../rule.js";
import { defineRule } from "../rule.js";

/** An argument that would be lost if it named a variable to change: its offset, and where the command runs. */
type Candidate = [start: number, place: string];

const pop = `# Remove the last item and print it.
# Argument: list - Array. Required. Changed in place.
db::pop() { eval "echo \\"\\\${$1[-1]}\\"; unset '$1[-1]'"; }
`;

export default defineRule({
  id: "no-lost-mutation",
  kind: "defect",
  summary: "A function that changes its caller's variable does not run in a subshell.",
  description: `\`$(…)\`, \`( … )\`, each part of a pipeline and a background job work on a copy of the shell's
variables, so a change made there is gone when they end.

A function counts as changing a variable when the comment for that argument says "Changed in place.", when its
framework says so, or when it assigns through the argument with a nameref, \`printf -v\`, \`read\` or \`eval\`,
or unsets one of its items.
Caches and other globals that a function happens to set do not count, and nor does a variable that the same
subshell goes on to use. A test may run such a function in a subshell to read its error message.`,
  level: "warn",
  examples: {
    bad: [`${pop}db::next() { job=$(db::pop queue); }`],
    good: [`${pop}db::next() { db::pop queue >"$1"; }`],
  },
  check: ({ file, note }: FileContext<unknown, Candidate>) => ({
    SimpleCommand(command) {
      const name = commandName(command);
      if (name === undefined || BUILTINS.has(name)) return;
      const variables = command.words.slice(1).filter((word) => isVariableName(literalValue(word)));
      const subshell = variables.length > 0 ? subshellAround(command, file.text) : undefined;
      if (!subshell || (file.role === "test" && capturesErrors(command))) return;
      for (const word of variables) {
        if (!isUsedLater(word, command, subshell.body, file.text)) {
          note([word.start + Number(/^["']/.test(word.text)), subshell.place]);
        }
      }
    },
  }),
  link({ file, project, notes, report }) {
    if (notes.length === 0) return;
    const places = new Map(notes);
    for (const reference of project.referencesIn(file)) {
      for (const { name, start, position } of reference.args) {
        const place = places.get(start);
        if (!place || !project.changedArguments(reference.name).includes(position)) continue;
        places.delete(start);
        report(
          reference,
          `'${reference.name}' changes '${name}', but runs in ${place}, so the change is lost. Call it in the current shell.`,
        );
      }
    }
  },
});

function capturesErrors({ redirects }: SimpleCommand): boolean {
  return redirects.some(({ descriptor, target }) => descriptor === "2" && target.text === "1");
}

function subshellAround(command: SimpleCommand, text: string): { body: Node; place: string } | undefined {
  for (
    let child: Node = command;
    child.parent && child.parent.type !== "FunctionDefinition";
    child = child.parent
  ) {
    const above: Node = child.parent;
    if (!startsSubshell(above)) continue;
    if (above.type !== "Pipeline") {
      return { body: above, place: above.type === "AndOrList" ? "the background" : "a subshell" };
    }
    if (above.commands.at(-1) !== child || !text.includes("lastpipe"))
      return { body: child, place: "a pipeline" };
  }
  return undefined;
}

/** In a loop, "later" is anywhere in the subshell. */
function isUsedLater(word: Word, command: SimpleCommand, subshell: Node, text: string): boolean {
  let from = command.end;
  for (let above = command as Node | undefined; above && above !== subshell.parent; above = above.parent) {
    if (above.type === "While" || above.type === "For" || above.type === "ArithmeticFor") from = above.start;
  }
  const later = text.slice(from, Math.max(from, command.start)) + " " + text.slice(command.end, subshell.end);
  const name = literalValue(word) ?? "";
  return later.includes(name) && later.split(/\W+/).includes(name);
}
