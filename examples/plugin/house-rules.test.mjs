// @ts-check
import { RuleTester } from "bashlint";
import { noSudo } from "./house-rules.mjs";

const tester = new RuleTester();
await tester.run(noSudo); // the rule's own examples
await tester.run(noSudo, {
  valid: [
    "db::help() { echo sudo; }",
    { code: "db::start() { sudo systemctl start db; }", options: { allow: ["systemctl"] } },
  ],
  invalid: [
    {
      code: "db::stop() { sudo pg_ctl stop; }",
      findings: [{ line: 1, text: "sudo" }],
      output: null,
      unsafeOutput: "db::stop() { pg_ctl stop; }",
    },
  ],
});
