import { commandName } from "../../analysis/tree/commands.js";
import type { Project } from "../../analysis/project/project.js";
import { literalValue } from "../../analysis/tree/words.js";
import { type Span, spanOf } from "../../source/span.js";
import type { SimpleCommand } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";
import { isCommand, ownNodes, program } from "./program.js";

interface Undescribed extends Span {
  name: string;
  calls: string[];
}

export default defineRule({
  id: "skeleton/command-description",
  kind: "defect",
  summary: "Every `@command` calls `description`.",
  description: `skeleton:bash reads all commands before it runs one, and exits at the first that has no description. One
such command therefore breaks the whole program. The call may stand in a function that the command calls, but
not in its \`execute\` or \`help\`.`,
  level: "error",
  examples: {
    bad: [program("function @list() {\n  execute() { ls notes; }\n}")],
    good: [program('function @list() {\n  description "Lists the notes"\n  execute() { ls notes; }\n}')],
  },
  check: ({ note }: FileContext<unknown, Undescribed>) => ({
    FunctionDefinition(fn) {
      if (!isCommand(fn)) return;
      const nodes = ownNodes(fn);
      const commands = nodes.filter((node) => node.type === "SimpleCommand");
      if (commands.some(describes) || nodes.some(({ type }) => type === "Unreadable")) return;
      const calls = commands.flatMap((command) => commandName(command) ?? []);
      note({ ...spanOf(fn.name), name: fn.name.text, calls });
    },
  }),
  link({ notes, project, report }) {
    for (const command of notes) {
      if (command.calls.some((name) => mayDescribe(name, project))) continue;
      report(
        command,
        `'${command.name}' has no description, which stops the program; call 'description "…"'.`,
      );
    }
  },
});

function describes(command: SimpleCommand): boolean {
  const text = command.words[1];
  return commandName(command) === "description" && text !== undefined && literalValue(text) !== "";
}

function mayDescribe(helper: string, project: Project): boolean {
  return project
    .definitions(helper)
    .some(({ file, function: fn }) =>
      project.referencesIn(file).some(({ name, caller }) => name === "description" && caller === fn),
    );
}
