import { firstLine } from "../first-line.js";
import { defineRule } from "../rule.js";

const settings = { frameworks: ["bang"] };

export default defineRule({
  id: "bang/task-entry",
  kind: "defect",
  summary: "tasks/NAME.sh defines `btask.NAME.run`.",
  description:
    "Bang runs the task NAME by calling `btask.NAME.run`. Without that function the task is unknown.",
  level: "error",
  roles: ["library", "script"],
  examples: {
    bad: [{ code: "function btask.deploy.start () { make upload; }", filename: "tasks/deploy.sh", settings }],
    good: [{ code: "function btask.deploy.run () { make upload; }", filename: "tasks/deploy.sh", settings }],
  },
  link({ file, text, report }) {
    const task = /(?:^|\/)tasks\/([^/]+)\.sh$/.exec(file.path)?.[1];
    const entry = `btask.${task}.run`;
    if (task === undefined || file.partial || file.functions.some(({ name }) => name === entry)) return;
    const intended = file.functions.find(({ name }) => name.startsWith("btask."));
    report(intended?.nameSpan ?? firstLine(text()), `Bang cannot run the task '${task}': define '${entry}'.`);
  },
});
