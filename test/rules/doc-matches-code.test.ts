import { it } from "vitest";
import rule from "../../src/rules/conventions/doc-matches-code.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const fn = (comment, body) => `# List tables.\n${comment}\ndb::list() {\n${body}\n}\ndb::show() { :; }\n`;
const parsing = (items) => `while [ $# -gt 0 ]; do\nlocal arg=$1\ncase $arg in\n${items}\nesac\nshift\ndone`;
const ALL = "# Argument: --all - Flag. Optional. Every table.";

it("passes its own examples", () => tester.run(rule));

it.each([
  [ALL, parsing("-a | --all) all=1 ;; -h | --help) usage ;; --) break ;; -*) return 2 ;;")],
  [`${ALL}\n# With --long it says more.`, parsing("--all) a ;; --long=*) b ;;")],
  [ALL, parsing("--all) shift; case $1 in -x) a ;; esac ;; --old) throwArgument gone ;;")],
  [ALL, `${parsing("--all) a ;;")}\ncase $mode in --other) b ;; esac`],
  [`${ALL}\n# Argument: --long - Flag.`, parsing('--all) a ;; *) rest+=("$1") ;;')],
  [`${ALL}\n# Argument: --long - Flag.`, `${parsing("--all) a ;; *) break ;;")}\nls "$@"`],
  [`${ALL}\n# Argument: --long - Flag.`, parsing("--all) a ;; --l*) b ;;")],
  [`${ALL}\n# See db::show for more options.`, parsing("--all) a ;; --long) b ;;")],
  [ALL, "db::show"],
  ["# Argument: name - String.", parsing("--all) a ;;")],
  ["# Options:\n#   -a  Every table\n#   -o FILE  Where to", "getopts :ao:h flag"],
  [
    "# Return Code: 1 - None.",
    '(return 3); inner() { return 4; }; a || return 1; b || return "$c"; return 0',
  ],
  ["# Returns:\n#   0 on success, non-zero on error.", "return 3"],
  ["# Returns: 0 if there are any, 1 if not", "return 1"],
  ["# Returns: their names", "return 1"],
  ["# Usage: db::list NAME", ":"],
  ["# Usage: names=$(db::list)", ":"],
  ["# Usage: db list NAME", ":"],
  ["# Usage: db::show NAME", "db::show"],
])("accepts %j above %j", (comment, body) => tester.run(rule, { valid: [fn(comment, body)] }));

it.each([
  [ALL, parsing("--all) a ;; --long | -l) b ;;"), "--long", "does not list"],
  [`${ALL}\n# Argument: --long - Flag.`, parsing("--all) a ;; *) return 2 ;;"), "--long", "never handles"],
  ["# @option -a Every table", "getopts ab flag", "ab", "'-b'"],
  ["# @exitcode 1 None.", "a || return 3\nb || return 3", "return 3", "returns 3"],
  ["# Usage: db::show NAME", ":", "db::show", "the function is 'db::list'"],
  ["# Usage: db::tables NAME", ":", "db::tables", "the function is 'db::list'"],
])("reports %j above %j", (comment, body, text, message) =>
  tester.run(rule, { invalid: [{ code: fn(comment, body), findings: [{ text, message }] }] }),
);

it("reports once a list that is mostly of options never handled", () => {
  const stale = (letters) =>
    [ALL, ...[...letters].map((letter) => `# Argument: -${letter} - Flag.`)].join("\n");
  return tester.run(rule, {
    invalid: [
      {
        code: fn(stale("bcdef"), parsing("--all) ;;")),
        findings: [{ text: "db::list", message: "5 of the 6" }],
      },
      { code: fn(stale("bc"), parsing("--all) ;;")), findings: 2 },
    ],
  });
});
