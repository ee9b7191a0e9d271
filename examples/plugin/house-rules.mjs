// @ts-check
import { defineRule } from "bashlint";

export const noSudo = defineRule({
  id: "house/no-sudo",
  summary: "A library leaves it to its caller to gain privileges.",
  level: "error",
  roles: ["library"],
  fix: "unsafe",
  options: {
    allow: { type: "strings", default: [], description: "Programs that may be run through sudo." },
  },
  examples: {
    bad: ["db::start() { sudo pg_ctl start; }"],
    good: ["db::start() { pg_ctl start; }"],
  },
  check: ({ options, report }) => ({
    SimpleCommand({ words: [name, program] }) {
      if (name?.text !== "sudo" || !program || options.allow.includes(program.text)) return;
      const edits = program.text.startsWith("-") ? [] : [{ start: name.start, end: program.start, text: "" }];
      report(name, "Run the whole script with sudo instead.", { fix: { safe: false, edits } });
    },
  }),
});

export default [noSudo];
