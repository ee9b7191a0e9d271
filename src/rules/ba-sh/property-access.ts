import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import type { Project } from "../../analysis/project/project.js";
import type { Edit } from "../../source/edit.js";
import type { Span } from "../../source/span.js";
import type { SimpleCommand } from "../../syntax/nodes.js";
import { defineRule, type Example, type FileContext } from "../rule.js";
import { membersFrom, modelOf } from "./classes.js";
import { example } from "./example.js";

/** A command such as `clicks.step`. */
interface Access extends Span {
  name: string;
  /** Puts the spaces around an `=` that lacks them. */
  spacing?: Edit;
}

const script = (use: string): Example => example("count.sh", `. counter.h\ncounter clicks\n${use}`);

export default defineRule({
  id: "ba-sh/property-access",
  kind: "defect",
  summary:
    "A property is set with `object.property = value`, and an object is asked only for members it has.",
  description: `In ba.sh a property is a function, and \`=\` is its first argument. \`clicks.step=5\` is one word, and so a command
that does not exist; \`clicks.step =5\` reads the property and sets nothing. The fix adds the spaces.

A member is known if a constructor that was called for the object supplies it, by itself, through another
constructor or by inheritance, or if the project defines the function. The rule stays quiet about the members of a
class that makes them from names it cannot see.`,
  level: "error",
  fix: "safe",
  examples: {
    bad: [script("clicks.step=5"), script("clicks.stop = 5")],
    good: [script("clicks.step = 5")],
  },
  check: ({ note }: FileContext<unknown, Access>) => ({
    SimpleCommand(command) {
      const access = accessOf(command);
      if (access) note(access);
    },
  }),
  link({ file, notes, project, report }) {
    for (const access of notes) {
      const { name, spacing } = access;
      const object = name.slice(0, name.lastIndexOf("."));
      const member = name.slice(object.length + 1);
      const members = membersOf(object, file.path, project);
      if (!members) continue;
      if (!members.has(member) && !members.has("*") && project.definitions(name).length === 0) {
        report(access, `'${object}' has no member '${member}'.${didYouMean(nearestName(member, members))}`);
      } else if (spacing) {
        report(access, `A property is a command, so its '=' needs spaces: '${name} = …'.`, {
          fix: { safe: true, edits: [spacing] },
        });
      }
    }
  },
});

function accessOf({ words: [word, next] }: SimpleCommand): Access | undefined {
  const [, name, rest] = /^([A-Za-z_]\w*(?:\.\w+)+)(=.*)?$/s.exec(word?.text ?? "") ?? [];
  if (!word || !name) return undefined;
  const access = { start: word.start, end: word.end, name };
  if (rest) {
    const start = word.start + name.length;
    const text = rest !== "=" ? " = " : next ? " =" : ' = ""';
    return { ...access, spacing: { start, end: start + 1, text } };
  }
  if (!next || !/^=[^=~]/.test(next.text)) return access;
  return { ...access, end: next.end, spacing: { start: next.start, end: next.start + 1, text: "= " } };
}

/** Undefined unless `object` is known to be one. */
function membersOf(object: string, path: string, project: Project): Set<string> | undefined {
  const { byPath, constructors } = modelOf(project);
  const isPlaceholder = constructors.some((one) => one.placeholders.some(({ name }) => name === object));
  if (isPlaceholder && path.endsWith(".class")) {
    // A class may count on a member that a subclass, or a class mixed in with it, supplies.
    return new Set([...byPath.values()].flatMap(({ members }) => members));
  }
  const givenIn = (paths: Iterable<string>): string[] =>
    [...paths]
      .flatMap((loaded) => byPath.get(loaded)?.calls ?? [])
      .flatMap(([command, argument]) => (argument === object ? command : []));
  const makers = givenIn(project.loadedBy(path).paths).filter((command) =>
    constructors.some(({ name }) => name === command),
  );
  return makers.length > 0 ? membersFrom(makers, path, project) : undefined;
}
