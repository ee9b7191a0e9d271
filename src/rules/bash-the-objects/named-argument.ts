import { commandName } from "../../analysis/tree/commands.js";
import { literalValue } from "../../analysis/tree/words.js";
import { type Span, spanOf } from "../../source/span.js";
import { extractedFrom } from "../extracted.js";
import { defineRule, type Example, type FileContext } from "../rule.js";
import { declarations, lineagesOfObject } from "./classes.js";

/** An argument such as `color:blue`, given to the object `variable`. */
interface JoinedArgument extends Span {
  variable: string;
  name: string;
}

const example = (use: string): Example => ({
  code: `class Lamp\n  inst var watts 40\n\nLamp::Lamp() { :; }\n\n${use}`,
  filename: "room.sh",
  settings: { frameworks: ["bash-the-objects"] },
});

export default defineRule({
  id: "bash-the-objects/named-argument",
  kind: "defect",
  summary: "A named argument is written `name: value`, with a space.",
  description: `Only a word that ends in \`:\` names an argument. \`watts:60\` is an unnamed one: it lands whole in \`value\`, and
\`watts\` keeps what it had.

The rule reports a word only if the name is a field of the class or a variable that its methods read. It leaves
alone quoted words, URLs, the value of another named argument and all that follows \`all:\`. The fix adds the space.`,
  level: "error",
  fix: "safe",
  examples: { bad: [example("new Lamp desk watts:60")], good: [example("new Lamp desk watts: 60")] },
  check: ({ note }: FileContext<unknown, JoinedArgument>) => ({
    SimpleCommand(command) {
      const name = commandName(command) ?? "";
      const variable = name === "new" ? literalValue(command.words[2]) : /^(\w+)\.\w+$/.exec(name)?.[1];
      if (!variable) return;
      let previous = "";
      for (const word of command.words.slice(name === "new" ? 3 : 1)) {
        if (previous === "all:" && !word.text.endsWith(":")) continue;
        const joined = /^([A-Za-z_]\w*):(?!\/\/|:)./s.exec(word.text)?.[1];
        if (joined && !previous.endsWith(":")) note({ ...spanOf(word), variable, name: joined });
        previous = word.text;
      }
    },
  }),
  link({ file, notes, project, report }) {
    for (const argument of notes) {
      const { variable, name } = argument;
      const lineages = lineagesOfObject(variable, extractedFrom(file, declarations), file.path, project);
      const classes = lineages.flatMap((lineage) => lineage.classes);
      const names = classes.flatMap(({ fields, reads }) => ["value", "all", ...fields, ...reads]);
      if (!names.includes(name)) continue;
      const at = argument.start + name.length + 1;
      report(argument, `Without a space after '${name}:', this does not set '${name}'.`, {
        fix: { safe: true, edits: [{ start: at, end: at, text: " " }] },
      });
    }
  },
});
