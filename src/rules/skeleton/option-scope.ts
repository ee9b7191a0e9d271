import { argumentsOf, commandName } from "../../analysis/tree/commands.js";
import type { FunctionDefinition, Node, Token } from "../../syntax/nodes.js";
import { defineRule, type Example } from "../rule.js";
import { isCommand, ownNodes, program } from "./program.js";

const example = (assignment: string): Example =>
  program(`function @list() {
  description "Lists the notes"
  flag "a" "all" "with the archived ones"
  ${assignment}
  execute() { if $all; then ls archive; fi; }
}`);

export default defineRule({
  id: "skeleton/option-scope",
  kind: "defect",
  summary: "A command keeps what its `execute` needs in global variables.",
  description: `skeleton:bash calls \`execute\` and \`help\` after the \`@command\` function has returned. A variable that the
command made with \`local\`, \`declare\` or \`typeset\` is gone by then, and reads as empty.`,
  level: "error",
  examples: { bad: [example("local all=$flag")], good: [example("all=$flag")] },
  check: ({ report }) => ({
    FunctionDefinition(fn) {
      if (!isCommand(fn)) return;
      const nodes = ownNodes(fn);
      const runLater = nodes
        .filter((node) => node.type === "FunctionDefinition")
        .filter(({ name }) => name.text === "execute" || name.text === "help");
      for (const local of nodes.flatMap(localsOf)) {
        const reader = runLater.find((nested) => inherits(nested, local.text));
        if (!reader) continue;
        report(local, `'${local.text}' is gone when '${reader.name.text}' runs; assign it as a global.`);
      }
    },
  }),
});

function localsOf(node: Node): Pick<Token, "text" | "start" | "end">[] {
  if (node.type !== "SimpleCommand" || !/^(local|declare|typeset)$/.test(commandName(node) ?? "")) return [];
  const args = argumentsOf(node);
  if (args.some(({ text }) => /^-\w*[gfFp]/.test(text))) return [];
  return [...node.declarations.map(({ name }) => name), ...args.filter(({ text }) => /^\w+$/.test(text))];
}

/** Whether the function reads the variable without giving it a value of its own. */
function inherits(fn: FunctionDefinition, variable: string): boolean {
  const nodes = ownNodes(fn);
  const sets = (node: Node): boolean =>
    (node.type === "Assignment" && node.name.text === variable) ||
    (node.type === "For" && node.variable.text === variable) ||
    (node.type === "SimpleCommand" &&
      /^(local|declare|typeset|read|mapfile|readarray|printf)$/.test(commandName(node) ?? "") &&
      node.words.some(({ text }) => text === variable));
  const reads = (node: Node): boolean =>
    (node.type === "ParameterExpansion" && node.name === variable) ||
    ("expression" in node && node.expression.text.split(/\W+/).includes(variable));
  return nodes.some(reads) && !nodes.some(sets);
}
