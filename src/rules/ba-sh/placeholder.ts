import type { FileFacts } from "../../analysis/project/facts.js";
import { extractedFrom } from "../extracted.js";
import { defineRule } from "../rule.js";
import { classPath, declarations, modelOf } from "./classes.js";
import { example, header } from "./example.js";

export default defineRule({
  id: "ba-sh/placeholder",
  kind: "defect",
  summary: "A constructor replaces the placeholder that its class file uses.",
  description: `A ba.sh constructor makes an object by replacing one word of the class file with the object's name. If the two
files disagree on the word, nothing is replaced and the object has no methods.

Where the class does not use the word at all, the finding is in the constructor. Where only some methods have
another \`__WORD__\`, it is at each of those.`,
  level: "error",
  examples: {
    bad: [example("counter.h", header("__COUNTER__"))],
    good: [example("counter.h", header("__OBJECT__"))],
  },
  link({ file, project, report }) {
    for (const constructor of extractedFrom(file, declarations)?.constructors ?? []) {
      for (const name of constructor.files) {
        const classFile = project.file(classPath(name, constructor, project) ?? "");
        const owners = classFile ? ownersIn(classFile) : [];
        const [placeholder] = constructor.placeholders;
        if (!placeholder || owners.length === 0) continue;
        if (constructor.placeholders.some((one) => owners.includes(one.name))) continue;
        report(placeholder, `${name} has '${owners[0]}' as its placeholder, not '${placeholder.name}'.`);
      }
    }
    if (!file.path.endsWith(".class")) return;
    const replaced = modelOf(project)
      .constructors.filter((one) => one.files.some((name) => classPath(name, one, project) === file.path))
      .flatMap(({ placeholders }) => placeholders.map(({ name }) => name));
    const used = ownersIn(file).find((owner) => replaced.includes(owner));
    for (const { name, nameSpan } of used ? file.functions : []) {
      const owner = /^(__\w+__)\./.exec(name)?.[1];
      if (!owner || replaced.includes(owner)) continue;
      report(nameSpan, `The constructor replaces '${used}', not '${owner}', so no object gets this method.`);
    }
  },
});

/** What stands before the dot in the names of a class file's functions. */
function ownersIn({ functions }: FileFacts): string[] {
  return functions.flatMap(({ name }) => /^(\w+)\./.exec(name)?.[1] ?? []);
}
