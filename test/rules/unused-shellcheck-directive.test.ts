import { expect, it } from "vitest";
import { unusedShellCheckDirective as rule } from "../../src/rules/run/unused-shellcheck-directive.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { project } from "../support/project.js";

const tester = new RuleTester({ filename: "bin/run.sh" });
const script = (code) => `#!/bin/bash\ndate\n${code}\n`;

it.each([
  "# shellcheck disable=SC2086\nrm $1",
  "# shellcheck disable=2086 # it splits\n\n# More words.\ntrue && {\n  rm $1\n}",
  "# shellcheck disable=SC2006\ncat <<EOF\n`date`\nEOF",
  "# shellcheck disable=SC2000-SC2100\nrm $1",
  "# shellcheck disable=all\nrm $1",
  '# shellcheck disable=SC2250\necho "$HOME"',
  "# shellcheck disable=SC2499\ndate",
  "# shellcheck disable=SC2086\ndate\nif [[ ; then",
  "echo '\n# shellcheck disable=SC2086\n'",
])("accepts %j", (code) => tester.run(rule, { valid: [script(code)] }));

it("lets a directive at the top cover the whole file", () =>
  tester.run(rule, {
    valid: ["#!/bin/bash\n# shellcheck disable=SC2086\ndate\nrm $1\n"],
    invalid: [{ code: "#!/bin/bash\n# shellcheck disable=SC2086\ndate\n", output: "#!/bin/bash\ndate\n" }],
  }));

it.each([
  ["  # shellcheck disable=SC2086 # why\ndate\nrm $1", "date\nrm $1"],
  ["# shellcheck disable=SC2046,SC2086,SC2034\nrm $1", "# shellcheck disable=SC2086\nrm $1"],
  ["# shellcheck disable=SC2086 source=/dev/null\n. ./a", "# shellcheck source=/dev/null\n. ./a"],
  ["# shellcheck disable=SC2046 disable=SC2086\nrm $1", "# shellcheck disable=SC2086\nrm $1"],
  ["# shellcheck disable=all\ndate", "date"],
])("fixes %j", (code, output) =>
  tester.run(rule, { invalid: [{ code: script(code), output: script(output) }] }),
);

it("is off under strict, and is not misled by SHELLCHECK_OPTS", () => {
  const p = project({ "a.sh": script("# shellcheck disable=SC2086,SC2046\nrm $1") });
  const count = (...args) => p.report(args, { env: { SHELLCHECK_OPTS: "-S error" } }).summary.byRule[rule.id];
  expect(count("--preset", "strict")).toBeUndefined();
  expect(count("--rule", `${rule.id}=warn`)).toBe(1);
  expect(p.run(["--only", rule.id, "--no-shellcheck"]).status).toBe(2);
});
