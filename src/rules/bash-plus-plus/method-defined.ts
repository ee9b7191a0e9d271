import { BUILTINS } from "../../analysis/tree/commands.js";
import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { extractedFrom } from "../extracted.js";
import { defineRule, type Example } from "../rule.js";
import { declarations, KEYWORDS } from "./classes.js";

const example = (members: string): Example => ({
  code: `Timer=(\n  ${members}\n)\n\nTimer::start() { SECONDS=0; }`,
  filename: "Timer.sh",
  settings: { frameworks: ["bash-plus-plus"] },
});

export default defineRule({
  id: "bash-plus-plus/method-defined",
  kind: "defect",
  summary: "Each method that a class lists has a function behind it.",
  description: `\`function m\` in the class \`C\` stands for \`C::m\`, and \`function m = impl\` for \`impl\`. \`new\` does not check that
they exist, so the mistake shows only when the method is called.

A member that starts with any word but \`function\` or \`declare\` is reported too: \`new\` refuses the whole class.`,
  level: "error",
  examples: {
    bad: [example("function start\n  function stop"), example("method start")],
    good: [example("function start\n  function restart = Timer::start\n  declare label")],
  },
  link({ file, project, report }) {
    for (const { name: className, members } of extractedFrom(file, declarations)?.classes ?? []) {
      const listed = new Set(members.map(({ implementation }) => implementation));
      const unlisted = file.functions.map(({ name }) => name).filter((name) => !listed.has(name));
      for (const member of members) {
        const { keyword, name, implementation } = member;
        if (!KEYWORDS.includes(keyword)) {
          report(member, `'new' refuses a class with '${keyword}' in it; write 'function' or 'declare'.`);
          continue;
        }
        if (!implementation || project.definitions(implementation).length > 0) continue;
        if (project.isProvided(implementation) || project.mayBeHidden(`${implementation}()`)) continue;
        if (BUILTINS.has(implementation) || project.host.isOnPath(implementation)) continue;
        const hint = didYouMean(nearestName(implementation, unlisted, 2));
        report(
          member,
          `${className} lists the method '${name}', but '${implementation}' is not defined.${hint}`,
        );
      }
    }
  },
});
