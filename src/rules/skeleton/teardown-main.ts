import { commandName } from "../../analysis/tree/commands.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import type { FunctionDefinition } from "../../syntax/nodes.js";
import { defineRule } from "../rule.js";
import { loadsSkeleton, program } from "./program.js";

const TEARDOWN = 'function teardown() { rm -f "$draft"; }';

export default defineRule({
  id: "skeleton/teardown-main",
  kind: "defect",
  summary: "A program that defines `teardown` ends with `__main`.",
  description: `Left to itself, skeleton:bash starts the program from an \`EXIT\` trap, and the \`EXIT\` trap that would run
\`teardown\` never fires. Calling \`__main\` on the last line starts the program in the ordinary way.`,
  level: "error",
  examples: { bad: [program(TEARDOWN)], good: [program(`${TEARDOWN}\n\n__main`)] },
  check({ file, report }) {
    let isProgram = false;
    let teardown: FunctionDefinition | undefined;
    let starts = false;
    return {
      FunctionDefinition(fn) {
        if (fn.name.text === "teardown" && !enclosingFunction(fn)) teardown = fn;
      },
      SimpleCommand(command) {
        isProgram ||= loadsSkeleton(command);
        if (commandName(command) === "__main") starts ||= !!(teardown ?? enclosingFunction(command));
      },
      end() {
        if (!isProgram || !teardown || starts || file.script.unreadable.length > 0) return;
        report(teardown.name, "'teardown' never runs; make '__main' the last command of the script.");
      },
    };
  },
});
