import { commandName } from "../../analysis/tree/commands.js";
import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import type { Project } from "../../analysis/project/project.js";
import { type Span, spanOf } from "../../source/span.js";
import { extractedFrom } from "../extracted.js";
import { defineRule, type Example, type FileContext } from "../rule.js";
import { type Class, declarations, lineageOf, lineagesOfObject } from "./classes.js";

interface DotCall extends Span {
  variable: string;
  method: string;
}

const example = (publics: string, use: string): Example => ({
  code: `class Lamp\n  ${publics}\n\nLamp::Lamp() { :; }\nLamp::toggle() { Lamp::click; }\nLamp::click() { :; }\n\nnew Lamp desk\n${use}`,
  filename: "room.sh",
  settings: { frameworks: ["bash-the-objects"] },
});

export default defineRule({
  id: "bash-the-objects/method-defined",
  kind: "defect",
  summary: "Each `public` method is defined, and `object.method` names a public one.",
  description: `\`public m\` promises a function \`Class::m\`, in the class or in a superclass. \`new\` makes \`object.m\` only for the
public methods, so a dot call to any other is a command that does not exist.

The rule knows the objects that the same file creates, and stays quiet where a superclass is not in the project.`,
  level: "error",
  examples: {
    bad: [example("public toggle\n  public dim", "desk.toggle"), example("public toggle", "desk.click")],
    good: [example("public toggle", "desk.toggle")],
  },
  check: ({ note }: FileContext<unknown, DotCall>) => ({
    SimpleCommand(command) {
      const [, variable, method] = /^(\w+)\.(\w+)$/.exec(commandName(command) ?? "") ?? [];
      const [word] = command.words;
      if (word && variable && method) note({ ...spanOf(word), variable, method });
    },
  }),
  link({ file, notes, project, report }) {
    const found = extractedFrom(file, declarations);
    for (const own of found?.classes ?? []) {
      const { classes, complete } = lineageOf(own.name, file.path, project);
      for (const method of complete ? own.publics : []) {
        if (classes.some((one) => defines(one, method.name, project))) continue;
        if (method.name === own.name && own.parent) continue;
        const name = `${own.name}::${method.name}`;
        const unlisted = file.functions.filter(
          (fn) => !own.publics.some((one) => fn.name.endsWith(`::${one.name}`)),
        );
        const hint = didYouMean(
          nearestName(
            name,
            unlisted.map((fn) => fn.name),
            2,
          ),
        );
        report(method, `'${method.name}' is public, but '${name}' is not defined.${hint}`);
      }
    }
    for (const call of notes) {
      const lineages = lineagesOfObject(call.variable, found, file.path, project);
      if (lineages.length === 0 || lineages.some(({ complete }) => !complete)) continue;
      const classes = lineages.flatMap((lineage) => lineage.classes);
      const publics = classes.flatMap((one) => [one, ...one.publics].map(({ name }) => name));
      if (publics.includes(call.method)) continue;
      if (project.definitions(`${call.variable}.${call.method}`).length > 0) continue;
      const owner = classes.find((one) => defines(one, call.method, project));
      const message = owner
        ? `'${owner.name}::${call.method}' is private; declare it with 'public ${call.method}'.`
        : `${classes[0]?.name} has no method '${call.method}'.${didYouMean(nearestName(call.method, publics))}`;
      report(call, message);
    }
  },
});

function defines({ name }: Class, method: string, project: Project): boolean {
  return project.definitions(`${name}::${method}`).length > 0 || project.mayBeHidden(`${name}::${method}`);
}
