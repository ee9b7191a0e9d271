import { expect, test } from "vitest";
import { fn, project } from "../support/project.js";

const json = (p, ...args) => JSON.parse(p.run([...args, "-f", "json"]).stdout);

test("functions", () => {
  const p = project({}, { fixture: "clean" });
  expect(p.run(["functions", "lib/error.sh"]).stdout).toMatch(
    /^error::report +lib\/error.sh:6 +Print a message/,
  );
  const { schemaVersion, functions } = json(p, "functions");
  expect([schemaVersion, functions.length]).toEqual([1, 7]);
  expect(functions[1]).toMatchObject({
    name: "archive::name",
    path: "lib/archive.sh",
    line: 8,
    endLine: 12,
    public: true,
    requires: ["date"],
  });
});

test("a file that cannot be read is mentioned, not passed over", () => {
  expect(project({ "a.sh": "\0\0\0" }).run(["functions"]).stderr).toContain("a.sh may be missing");
});

test("requires", () => {
  const { requires } = json(project({}, { fixture: "flawed" }), "requires");
  expect(requires.filter(({ met }) => !met)).toMatchObject([
    { token: "error::cach", requiredBy: [{ name: "archive::create" }] },
  ]);
  expect(requires.find(({ token }) => token === "archive::name")).toMatchObject({
    kind: "function",
    path: "lib/archive.sh",
    line: 8,
  });
});

test("graph", () => {
  const p = project({}, { fixture: "clean" });
  expect(json(p, "graph").edges).toEqual(
    ["lib/archive.sh", "lib/error.sh"].map((to) => ({ from: "bin/backup", to })),
  );
  expect(json(p, "graph", "--calls").edges).toContainEqual({
    from: "lib/archive.sh#archive::create",
    to: "lib/error.sh#error::catch",
  });
  const odd = project({ 'a"]<b>\\.sh': "" });
  expect(odd.run(["graph"]).stdout).toBe('flowchart LR\n  n0["a#34;]#60;b#62;#92;.sh"]\n');
  expect(odd.run(["graph", "-f", "dot"]).stdout).toContain('n0 [label="a\\"]<b>\\\\.sh"]');
});

test("doc shows one function, or a reference in which comments stay text", () => {
  const comment =
    "# Makes <script>*x*</script> [a](b) of `a|b`.\x1b[2J\n# Argument: mode - String. Required. One of a|b.\n";
  const p = project({ "lib/a.sh": `${comment}a::make() { :; }\n${fn("a::_hidden")}` });
  expect(p.run(["doc", "a::make"]).stdout).toMatch(
    /^Usage: a::make mode\n[^]*mode +String +required[^]*Defined in lib\/a.sh:3\n$/,
  );
  const { stdout } = p.run(["doc"]);
  expect(stdout).toContain("Makes \\<script\\>\\*x\\*\\</script\\> \\[a\\](b) of `a|b`.\\x1b");
  expect(stdout).toContain("| `mode` | String | required | One of a\\|b. |");
  expect(stdout).not.toContain("_hidden");
});

test("doc and functions keep every tag, and an option's value", () => {
  const comment = `# Summary: Mail a report.
# It goes to the team.
# Argument: -o | --out <file> - File. Optional. Where to keep a copy.
# Argument: --set key text... - String. Optional. A header.
# Environment: MAILER - The program to use.
# Globals:
#   SENT
#   FAILED
# @author The <b>team</b>
# stdout: The message's id.
# Requires: sendmail
`;
  const p = project({ "lib/a.sh": `${comment}a::mail() { :; }\n` });
  const usage = "a::mail [-o|--out file] [--set key text...]";
  const one = p.run(["doc", "a::mail"]).stdout;
  expect(one).toContain(`Usage: ${usage}\n\nMail a report.\n\nIt goes to the team.\n`);
  expect(one).toContain("Environment: MAILER - The program to use.\nGlobals:\n  SENT\n  FAILED\nauthor: The");
  expect(p.run(["doc"]).stdout).toMatch(
    /\*\*author:\*\* The \\<b\\>team.*\n\n\*\*stdout:\*\* The message's id.\n\n\*\*Requires:\*\* `sendmail`/,
  );
  expect(json(p, "functions").functions[0]).toMatchObject({
    usage: [usage],
    description: "It goes to the team.",
    arguments: [{ value: "file" }, { value: "key text" }],
    tags: [
      { name: "Environment", text: "MAILER - The program to use." },
      { name: "Globals", text: "SENT\nFAILED" },
      { name: "author", text: "The <b>team</b>" },
      { name: "stdout", text: "The message's id." },
    ],
  });
});

test("rules and config explain themselves", () => {
  const p = project({
    ".bashlintrc": "overrides: [{ files: lib/*, rules: { no-xtrace: warn } }]",
    "lib/a.sh": fn("a::b"),
  });
  expect(p.run(["rules", "no-xtrace"]).stdout).toMatch(/^# no-xtrace\n[^]*## Reported[^]*set -/);
  expect(p.run(["config", "lib/a.sh"]).stdout).toMatch(
    /Role +library: .*lib\/[^]*no-xtrace +warn +\.bashlintrc, override 1/,
  );
  expect(json(p, "config", "lib/a.sh").rules["usage-comment"]).toMatchObject({
    level: "error",
    origin: "recommended",
  });
});
