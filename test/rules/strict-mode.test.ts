import { test } from "vitest";
import rule from "../../src/rules/hygiene/strict-mode.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester({ filename: "bin/deploy" });
const BASH = "#!/usr/bin/env bash\n";
const script = (code, more = {}) => ({ code: `${BASH}${code}\n`, executable: true, ...more });
const LOAD = '. "$(dirname "$0")/../lib/base.sh"';

test("accepts any spelling", () =>
  tester.run(rule, {
    valid: [
      ...[
        "set -Eeuo pipefail",
        "set -e\nset -u -o pipefail",
        "set -o errexit -o nounset -o pipefail",
        "shopt -so errexit nounset pipefail",
        'main() { set -euo pipefail; }\nmain "$@"',
        'set "-$flags"',
      ].map((set) => script(`${set}\nmake`)),
      { code: "#!/bin/bash -eu\nset -o pipefail\nmake" },
      { code: "#!/usr/bin/env -S bash -euo pipefail\nmake" },
    ],
    invalid: [
      script("(set -euo pipefail)\nmake"),
      script("set -- -euo pipefail\nmake"),
      script("echo set -euo pipefail"),
    ],
  }));

test("sees through the files that a script loads", () =>
  tester.run(rule, {
    valid: [
      script(`${LOAD}\nset -u\nmake`, {
        files: { "lib/base.sh": '. "${BASH_SOURCE%/*}/more.sh"\nset -e', "lib/more.sh": "set -o pipefail" },
      }),
      script(`${LOAD}\nstrict\nmake`, { files: { "lib/base.sh": "strict() { set -euo pipefail; }" } }),
      script('. "$SETTINGS"\nmake'),
    ],
    invalid: [
      script(`${LOAD}\nmake`, { files: { "lib/base.sh": "strict() { set -euo pipefail; }" } }),
      script(`${LOAD}\nmake`, {
        files: { "lib/base.sh": "set -eu" },
        findings: [{ message: /not set pipefail; add 'set -o pipefail'/ }],
      }),
    ],
  }));

test("leaves alone what is not a bash program", () =>
  tester.run(rule, {
    valid: [
      { code: "#!/bin/sh\nmake" },
      { code: "make", filename: "bin/a.sh" },
      script("export A=1"),
      script('exec tool "$@"'),
      script("[ -t 1 ] || return\ntput clear"),
      script("make", { files: { "bin/all.sh": '. "$(dirname "$0")/deploy"' } }),
      script("log hello", { executable: false, files: { "lib/log.sh": "log() { :; }" } }),
    ],
    invalid: [
      script("make", { executable: false }),
      script('main() { make; }\n[[ $0 != "$BASH_SOURCE" ]] || main', {
        files: { "test/a.sh": '. "$(dirname "$0")/../bin/deploy"' },
      }),
    ],
  }));

test("adds what is missing below the header, as an unsafe fix", () =>
  tester.run(rule, {
    valid: [],
    invalid: [
      ["make", "set -euo pipefail\nmake"],
      ["# Deploys.\nmake", "# Deploys.\nset -euo pipefail\nmake"],
      ["# Deploys.\n\n# Build first.\nmake", "# Deploys.\n\nset -euo pipefail\n# Build first.\nmake"],
      [
        "# shellcheck disable=SC2086\n# Builds.\nf() { :; }\nf",
        "# shellcheck disable=SC2086\nset -euo pipefail\n# Builds.\nf() { :; }\nf",
      ],
      ["set -o pipefail\nmake", "set -eu\nset -o pipefail\nmake"],
    ].map(([code, fixed]) => script(code, { output: null, unsafeOutput: `${BASH}${fixed}\n` })),
  }));

test("does not ask for an option that the script switches off", () => {
  const script = (code) => ({ filename: "bin/tool", executable: true, code: `#!/bin/bash\n${code}\nmake\n` });
  return new RuleTester().run(rule, {
    valid: [script("set +e\nset -uo pipefail"), script("set +eu +o pipefail")],
    invalid: [
      { ...script("set +e"), findings: [{ message: "add 'set -uo pipefail'" }] },
      { ...script("(set +e; a)"), findings: [{ message: "add 'set -euo pipefail'" }] },
    ],
  });
});

test("accepts a project's habit of going without -e", () => {
  const [careful, bare] = ["#!/bin/bash\nset -uo pipefail\nmake\n", "#!/bin/bash\nmake\n"];
  const among = (code, ...others) => ({
    filename: "bin/tool",
    code,
    files: Object.fromEntries(others.map((text, index) => [`bin/other${index}`, text])),
  });
  return new RuleTester().run(rule, {
    valid: [among(careful, careful, careful)],
    invalid: [among(careful, careful, bare), among(bare, careful, careful, careful)],
  });
});

test("follows a chain of calls to where the options are set", () => {
  const files = { "lib/base.sh": "strict() { set -euo pipefail; }\nstart() { strict; }\napart() (strict)" };
  return tester.run(rule, {
    valid: [script(`${LOAD}\nmain() { start; make; exit; }\nmain`, { files })],
    invalid: [script(`${LOAD}\napart\nmake`, { files })],
  });
});
