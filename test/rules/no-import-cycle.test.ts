import { test } from "vitest";
import rule from "../../src/rules/project/no-import-cycle.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const load = (name) => `source "\${BASH_SOURCE%/*}/${name}.sh"\n`;
const files = { "lib/a.sh": load("b"), "lib/b.sh": load("db"), "lib/leaf.sh": "" };
const tester = new RuleTester({ files });
const guard = '[ -z "$LOADED" ] || return 0\nLOADED=1\n';

test("reports the source that leads back, and no other", () =>
  tester.run(rule, {
    valid: [load("leaf"), { code: load("a"), files: { "lib/a.sh": load("b"), "lib/b.sh": load("a") } }],
    invalid: [
      { code: load("leaf") + load("a"), findings: [{ line: 2, message: "lib/a.sh" }] },
      { code: load("db"), findings: [{ message: "sources itself" }] },
    ],
  }));

test("one guard anywhere ends the cycle", () =>
  tester.run(rule, {
    valid: [
      guard + load("a"),
      { code: load("a"), files: { ...files, "lib/b.sh": guard + load("db") } },
      `declare -F a::f >/dev/null || ${load("a")}`,
      `db::f() {\n${load("a")}}`,
      { code: '#!/bin/bash\nBASH_ARGV0=$1\nsource "$0"', filename: "bin/run" },
    ],
  }));

test("takes the return after a failed source for no load guard", () =>
  new RuleTester().run(rule, {
    invalid: [
      {
        code: ". lib/text.sh || return 1\n. lib/log.sh",
        files: { "lib/text.sh": ":\n", "lib/log.sh": ". lib/db.sh\n" },
      },
    ],
  }));
