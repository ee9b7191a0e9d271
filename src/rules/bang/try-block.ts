import { commandName } from "../../analysis/tree/commands.js";
import { addTo } from "../../analysis/memo.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { contains } from "../../source/span.js";
import type { FunctionDefinition, Node, SimpleCommand } from "../../syntax/nodes.js";
import { defineRule, type Example, type Reporter } from "../rule.js";

const STEPS = new Set(["b.try.do", "b.catch", "b.finally", "b.try.end"]);

const example = (code: string): Example => ({
  code,
  filename: "sync.sh",
  settings: { frameworks: ["bang"] },
});

export default defineRule({
  id: "bang/try-block",
  kind: "defect",
  summary: "`b.try.do` is closed by `b.try.end`, with each `b.catch` and `b.finally` between them.",
  description: `Only \`b.try.end\` runs the \`b.finally\` function and forgets the exception. Without it, the next block's
\`b.catch\` sees this block's exception. A block opens and closes in one function, or at the top level of one file.`,
  level: "error",
  examples: {
    bad: [
      example("b.try.do upload\nb.catch Timeout retry"),
      example("b.try.do upload\nb.try.end\nb.catch Timeout retry"),
    ],
    good: [example("b.try.do upload\nb.catch Timeout retry\nb.try.end")],
  },
  check({ file, report }) {
    if (file.script.unreadable.length > 0) return undefined;
    const steps = new Map<FunctionDefinition | undefined, SimpleCommand[]>();
    return {
      SimpleCommand(command) {
        if (STEPS.has(commandName(command) ?? "")) addTo(steps, enclosingFunction(command), command);
      },
      end: () => steps.forEach((commands) => checkSteps(commands, report)),
    };
  },
});

function checkSteps(steps: readonly SimpleCommand[], report: Reporter): void {
  let open: SimpleCommand[] = [];
  let lastEnd: SimpleCommand | undefined;
  for (const step of steps) {
    const name = commandName(step);
    if (name === "b.try.do") {
      open.push(step);
    } else if (name === "b.try.end") {
      const closed = open.pop();
      if (!closed && !lastEnd) continue;
      // One end also closes the blocks that the other branches of an `if` opened.
      if (closed) open = open.filter((other) => leadsTo(other, closed));
      lastEnd = step;
    } else if (open.length === 0 && (!lastEnd || leadsTo(lastEnd, step))) {
      report(step, `'${name}' is outside a try block; put it between 'b.try.do' and 'b.try.end'.`);
    }
  }
  for (const step of open) report(step, "This try block is never closed; end it with 'b.try.end'.");
}

/** Whether `later` is reached only through `earlier`, which then stands in a list around it. */
function leadsTo(earlier: SimpleCommand, later: SimpleCommand): boolean {
  let list = earlier as Node;
  while (list.type !== "List" && list.parent) list = list.parent;
  return contains(list, later);
}
