import { it } from "vitest";
import rule from "../../src/rules/conventions/function-namespace.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester({ filename: "lib/text.sh" });
const define = (name) => `${name}() { :; }\n`;

it("passes its own examples", () => new RuleTester().run(rule));

it.each([
  ...["text::trim", "__text::trim", "text::_trim", "Text::trim", "texts::trim"].map((name) => [
    name,
    "text.sh",
    {},
  ]),
  ...["acme::text::trim", "acme::text.trim", "acme::text"].map((name) => [name, "lib/text.sh", {}]),
  ["text::trim", "lib/text/spaces.sh", {}],
  ["gitHooks::add", "lib/10-git-hooks.bash", {}],
  ["git::hook::add", "lib/git_hooks.sh", {}],
  ["entry::add", "lib/entries.sh", {}],
  ["list::add", "lib/list-utils.sh", {}],
  ["Text__trim", "lib/text.sh", { separator: "__" }],
  ["b.text.trim", "lib/text.sh", { separator: "." }],
  ["acme_text_trim", "lib/text.sh", { separator: "_" }],
  ["acme::trim", "lib/text.sh", { prefix: "acme" }],
  ["die", "lib/text.sh", { allow: ["d*"] }],
])("accepts %s in %s with %j", (name, filename, options) =>
  tester.run(rule, { valid: [{ code: define(name), filename, options }] }),
);

it("leaves alone nested functions, wrappers, sh files and scripts", () =>
  tester.run(rule, {
    valid: [
      "text::trim() { inner() { :; }; }",
      define("__validateTypeColour"),
      'cd() { builtin cd "$@"; }\ngit() { command git "$@"; }\ncommand_not_found_handle() { :; }',
      `#!/bin/sh\n${define("trim")}`,
      { filename: "bin/run", code: '#!/bin/bash\nmain() { :; }\nmain "$@"' },
    ],
  }));

it.each([
  ["trim", {}, "text::trim"],
  ["text", {}, "text::text"],
  ["text_trim", {}, "text::trim"],
  ["text.trim", {}, "text::trim"],
  ["_trim", {}, "_text::trim"],
  ["context::trim", {}, "text::trim"],
  ["util::trim", {}, "text::trim"],
  ["constructor", {}, "text::constructor"],
  ["trim_text", { separator: "_" }, "text_trim_text"],
  ["text::trim", { prefix: "acme" }, "acme::text::trim"],
])("renames %s with %j", (name, options, newName) =>
  tester.run(rule, {
    invalid: [
      {
        code: `${define(name)}x=$(${name} a)\n`,
        options,
        findings: [{ text: name, message: `'${newName}'` }],
        output: null,
        unsafeOutput: `${define(newName)}x=$(${newName} a)\n`,
      },
    ],
  }),
);

it("suggests the namespace as the file writes it", () =>
  tester.run(rule, {
    invalid: [
      { code: define("acme::text.pad") + define("trim"), findings: [{ message: "'acme::text.trim'" }] },
    ],
  }));

it("never gives two functions one name, nor renames a name that is built", () =>
  tester.run(rule, {
    invalid: [
      {
        code: define("trim") + define("text::trim"),
        findings: [{ message: "is taken" }],
        unsafeOutput: null,
      },
      {
        code: define("trim") + define("text_trim"),
        unsafeOutput: define("text::trim") + define("text_trim"),
      },
      { code: `${define("cmd_trim")}text::run() { "cmd_$1"; }`, unsafeOutput: null },
    ],
  }));

it("a prefix's own underscore is not doubled", () =>
  new RuleTester().run(rule, {
    invalid: [
      {
        code: "_filedir() { :; }",
        options: { prefix: "_comp", separator: "_" },
        unsafeOutput: "_comp_filedir() { :; }",
      },
    ],
  }));

it("finds the file's name among the words of a namespace, but not of the function's own name", () =>
  tester.run(rule, {
    valid: [define("acme::console_text::trim"), define("text-tools::trim")],
    invalid: [define("list::text_of"), define("context::trim")],
  }));

it("leaves alone names that are kept for others to find", () =>
  tester.run(rule, {
    valid: [`# Deprecated: use text::trim.\n${define("trim")}`, `${define("_text")}complete -F _text text`],
    invalid: [define("_text"), `${define("words")}complete -F words text`],
  }));

it("lets a library take the name of a folder such as lib/, as its first word", () =>
  new RuleTester({ filename: "lib/db.sh" }).run(rule, {
    valid: ["lib::open() { :; }", { filename: "src/db.sh", code: "src::open() { :; }" }],
    invalid: ["text::lib() { :; }", { filename: "src/db.sh", code: "lib::open() { :; }" }],
  }));
