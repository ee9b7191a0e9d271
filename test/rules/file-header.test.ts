import { expect, test } from "vitest";
import rule from "../../src/rules/hygiene/file-header.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester();
const options = { lines: ["Copyright (c) {year} Acme", "# Licence: MIT"] };
const COPYRIGHT = `# Copyright (c) ${new Date().getFullYear()} Acme\n`;
const LICENCE = "# Licence: MIT\n";
const BASH = "#!/bin/bash\n";

test("accepts any year, range or list of years, above the first command", () =>
  tester.run(rule, {
    valid: [
      "echo a",
      ...["1999", "2019-2024", "2019, 2021–23", "2020-present"].map((years) => ({
        options,
        code: `${BASH}#\n\n#  Copyright (c) ${years} Acme\n${LICENCE}echo a`,
      })),
    ],
    invalid: [
      {
        options,
        code: `# Copyright (c) soon Acme\n${LICENCE}`,
        findings: [{ line: 1, message: /lacks 'Copyright \(c\) \{year\} Acme'/ }],
      },
      { options, code: `echo a\n${COPYRIGHT}${LICENCE}`, findings: 1 },
    ],
  }));

test.each([
  ["echo a\n", `${COPYRIGHT}${LICENCE}\necho a\n`],
  [`${BASH}\necho a\n`, `${BASH}${COPYRIGHT}${LICENCE}\necho a\n`],
  [
    `${BASH}# Says a.\na() { echo a; }; a\n`,
    `${BASH}${COPYRIGHT}${LICENCE}\n# Says a.\na() { echo a; }; a\n`,
  ],
  [`${BASH}# Copyright (c) 2001 Acme\necho a\n`, `${BASH}# Copyright (c) 2001 Acme\n${LICENCE}echo a\n`],
  [`${BASH}#\n${LICENCE}echo a\n`, `${BASH}#\n${COPYRIGHT}${LICENCE}echo a\n`],
  ["#!/bin/bash", `${BASH}${COPYRIGHT}${LICENCE}`],
])("fixes %j, which then runs as before", async (code, output) => {
  await tester.run(rule, { valid: [{ options, code: output }], invalid: [{ options, code, output }] });
  expect(runBash(output)).toEqual(runBash(code));
});

test("a configured line that holds newlines stays a comment", () =>
  tester.run(rule, {
    valid: [],
    invalid: [
      {
        options: { lines: ["Acme\n\necho b\n"] },
        code: "echo a\n",
        output: "# Acme\n#\n# echo b\n\necho a\n",
      },
    ],
  }));
