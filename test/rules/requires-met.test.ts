import { it } from "vitest";
import rule from "../../src/rules/conventions/requires-met.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const files = { "lib/text.sh": "text::trim() { :; }\n", "bin/deploy-all": "#!/bin/bash\n", "bin/sum.py": "" };
const tester = new RuleTester({ files, settings: { knownCommands: ["host::*"] } });
const requiring = (list) => `# Requires: ${list}\ndb::open() { :; }\n`;

it("passes its own examples", () => tester.run(rule));

it.each([
  "db::open text::trim host::name",
  "bash4+, bash4.4+",
  "printf [[ while",
  "deploy-all bin/deploy-all sum.py",
  "sh",
  "-",
  "",
  "`printf`, `sh` and read.",
  "bash 4.2+ sh>=1.0 printf (for the output) read [optional]",
  "bash 4 or later",
  "/etc/passwd $HOME BUILD_HOME",
  "a running database",
  "network connection",
  "A B c",
  "Bash 4, coreutils, curl|wget",
])("accepts %j", (list) => tester.run(rule, { valid: [requiring(list)] }));

it.each([
  ["# REQUIRES: db::gone", ["db::gone"]],
  ["# requires: printf db::gone", ["db::gone"]],
  ["# Requires:\n# - db::gone\n# * `nowhere` - for the output\n# Then more words.", ["db::gone", "nowhere"]],
  ["# Requires:\n#   printf, nowhere\n#   db::gone: to close it\n#\n#   elsewhere", ["nowhere", "db::gone"]],
  ["# Requires:\n#   - macOS\n#   - sh configured\n#   - a running database\n\n#   - nowhere", []],
  ["# Requires: git lfs, sh", []],
  ['# Requires: git stash\ngit -C "$dir" stash', []],
  ["# Requires: git, stash\ngit stash", ["stash"]],
  ["# Requires: git nowhere\ngit stash", ["nowhere"]],
  ["# Requires: env nowhere\nenv nowhere", ["nowhere"]],
])("in %j finds %j unmet", (code, names) =>
  tester.run(
    rule,
    names.length > 0 ? { invalid: [{ code, findings: names.map((text) => ({ text })) }] } : { valid: [code] },
  ),
);

it("passes over text that is no comment, and samples", () =>
  tester.run(rule, {
    valid: ["cat <<EOF\n# Requires: nowhere\nEOF", "# It reads lines like:\n#\n# Requires: token1 token2"],
  }));

it("reports each unmet name where it stands, with the nearest", () =>
  tester.run(rule, {
    invalid: [
      {
        code: requiring("`text::trmi`, printf (fast) __proto__"),
        findings: [
          { text: "text::trmi", column: 14, message: "Did you mean 'text::trim'?", severity: "error" },
          { text: "__proto__", message: "knownCommands" },
        ],
      },
    ],
  }));

it("only warns of a well-known program that is not installed", () =>
  tester.run(rule, {
    invalid: [
      {
        code: requiring(process.platform === "darwin" ? "wslpath" : "sw_vers"),
        findings: [{ severity: "warning", message: "not installed" }],
      },
    ],
  }));

it("honours `ignore` and `scope`", () =>
  tester.run(rule, {
    valid: [
      { code: requiring("nowhere"), options: { ignore: ["no*"] } },
      { code: requiring("db::open printf sh"), options: { scope: "file" } },
    ],
    invalid: [
      { code: requiring("text::trim"), options: { scope: "file" }, findings: [{ message: "lib/text.sh" }] },
    ],
  }));
