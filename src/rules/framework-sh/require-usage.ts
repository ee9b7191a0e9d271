import { argumentsOf, commandName } from "../../analysis/tree/commands.js";
import { enclosingFunction, runsInSubshell } from "../../analysis/tree/scope.js";
import { literalValue } from "../../analysis/tree/words.js";
import type { SimpleCommand } from "../../syntax/nodes.js";
import { defineRule } from "../rule.js";

const settings = { frameworks: ["framework-sh"] };

export default defineRule({
  id: "framework-sh/require-usage",
  kind: "defect",
  summary: "Each `require` loads its library, and what the library declares survives the load.",
  description: `framework.sh's \`require\` fails silently in three ways:

- It reads only its first argument.
- It skips the load if any function in the library's namespace exists already.
- It sources the library from inside a function, so a top-level \`declare\` or \`typeset\` without \`-g\` makes a
  local variable, which is gone when \`require\` returns.`,
  level: "error",
  examples: {
    bad: [
      { code: "require queue retry", filename: "worker.sh", settings },
      { code: "queue::size() { echo 0; }\nrequire queue", filename: "worker.sh", settings },
      { code: "declare -A DB_ROWS=()\ndb::clear() { DB_ROWS=(); }", settings },
    ],
    good: [
      { code: "require queue\nrequire retry\nqueue::size() { echo 0; }", filename: "worker.sh", settings },
      { code: "declare -gA DB_ROWS=()\ndb::clear() { DB_ROWS=(); }", settings },
    ],
  },
  check({ file, report }) {
    const defined: string[] = [];

    function checkRequire(command: SimpleCommand): void {
      const [first, second] = argumentsOf(command);
      if (!first) return;
      if (second) {
        const ignored = { start: second.start, end: command.words.at(-1)?.end ?? second.end };
        report(ignored, `'require' loads only ${first.text}; give each library a 'require' of its own.`);
      }
      const library = literalValue(first);
      const early = library && defined.find((name) => name.startsWith(`${library}::`));
      if (!early) return;
      report(
        first,
        `'${early}' is already defined, so 'require' skips ${library}.sh; define it after the 'require'.`,
      );
    }

    return {
      FunctionDefinition(fn) {
        if (!enclosingFunction(fn) && !runsInSubshell(fn)) defined.push(fn.name.text);
      },
      SimpleCommand(command) {
        const name = commandName(command);
        if (name === "require") checkRequire(command);
        if (file.role !== "library" || (name !== "declare" && name !== "typeset")) return;
        const args = argumentsOf(command).map(({ text }) => text);
        const variable = command.declarations[0]?.name.text ?? args.find((arg) => !/^[-+]/.test(arg));
        if (!variable || args.some((arg) => /^-\w*[gfFp]/.test(arg))) return;
        if (enclosingFunction(command) || runsInSubshell(command)) return;
        report(command, `'${variable}' vanishes when 'require' returns; write '${name} -g'.`);
      },
    };
  },
});
