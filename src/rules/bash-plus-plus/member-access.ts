import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import type { Project } from "../../analysis/project/project.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { flatParts } from "../../analysis/tree/words.js";
import type { Span } from "../../source/span.js";
import type { SimpleCommand } from "../../syntax/nodes.js";
import { extractedFrom, nearestTo } from "../extracted.js";
import { defineRule, type Example, type FileContext } from "../rule.js";
import { classesByName, declarations } from "./classes.js";

/** A command such as `$timer.label=`. */
interface Access extends Span {
  variable: string;
  hasDollar: boolean;
  member: string;
  /** An `=` follows the member, and then more of the same word. */
  isGlued: boolean;
  /** The function around it. */
  owner: string | undefined;
}

const example = (use: string): Example => ({
  code: `Timer=(\n  function start\n  declare label\n)\nTimer::start() { SECONDS=0; }\n\nnew Timer lap\n${use}`,
  filename: "race.sh",
  settings: { frameworks: ["bash-plus-plus"] },
});

export default defineRule({
  id: "bash-plus-plus/member-access",
  kind: "defect",
  summary: "A member is reached as `$object.member`, and a field is set with `$object.field= value`.",
  description: `\`new C v\` puts the object's name in the variable \`v\`, and makes a function for each member. Any other
spelling is a command that does not exist: \`v.m\` without the \`$\`, \`$v.field=x\` without the space, or a member
that the class does not list.

The rule knows the objects that the same file creates with \`new\`, and \`$self\` in a method.`,
  level: "error",
  examples: {
    bad: [example("lap.start"), example("$lap.label=first"), example("$lap.stop")],
    good: [example("$lap.label= first\n$lap.start")],
  },
  check: ({ note }: FileContext<unknown, Access>) => ({
    SimpleCommand(command) {
      const access = accessOf(command);
      if (access) note(access);
    },
  }),
  link({ file, text, notes, project, report }) {
    const objects = extractedFrom(file, declarations)?.objects ?? [];
    for (const access of notes) {
      const { variable, member, hasDollar, isGlued } = access;
      const made = objects.filter((object) => object.variable === variable).map((object) => object.class);
      const classNames = made.length > 0 || variable !== "self" ? made : classesUsing(access.owner, project);
      if (classNames.length === 0) continue;
      if (!hasDollar && project.definitions(`${variable}.${member}`).length > 0) continue;

      const candidates = classNames.map((name) => classesByName(project).get(name) ?? []);
      const classes = candidates.flatMap((namesakes) => nearestTo(file.path, namesakes, project));
      const known = classes.flatMap(({ members }) => members.map(({ name }) => name));
      const written = text().slice(access.start, access.end);
      if (!hasDollar) {
        report(access, `'${variable}' is a variable that holds the object; write '$${written}'.`);
      } else if (candidates.every(({ length }) => length > 0) && !known.includes(member)) {
        const hint = didYouMean(nearestName(member, known));
        report(access, `${classNames[0]} has no member '${member}'.${hint}`);
      } else if (isGlued) {
        report(
          access,
          `The setter is a command, so its value needs a space: '${written.replace("=", "= ")}'.`,
        );
      }
    }
  },
});

function accessOf(command: SimpleCommand): Access | undefined {
  const [word] = command.words;
  if (!word?.text.includes(".")) return undefined;
  const parts = flatParts(word);
  const [first] = parts;
  const hasDollar = first?.type === "ParameterExpansion" && !first.operator && !first.prefix;
  const literal = parts[hasDollar ? 1 : 0];
  if (literal?.type !== "Literal") return undefined;
  const match = /^(\w*)\.(\w+)(\+?=.*)?$/s.exec(literal.value);
  const goesOn = !/[\w=]"?$/.test(word.text) || parts.at(-1) !== literal;
  const [, bare = "", member = "", assignment] = match ?? [];
  if (!match || hasDollar === (bare !== "") || (goesOn && !assignment)) return undefined;
  return {
    start: word.start,
    end: word.end,
    variable: hasDollar ? first.name : bare,
    hasDollar,
    member,
    isGlued: !!assignment && (goesOn || !/^\+?=$/.test(assignment)),
    owner: enclosingFunction(command)?.name.text,
  };
}

function classesUsing(method: string | undefined, project: Project): string[] {
  const all = [...classesByName(project).values()].flat();
  const users = all.filter(({ members }) => members.some((one) => method && one.implementation === method));
  return users.map(({ name }) => name);
}
