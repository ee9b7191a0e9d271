import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { edit, finding, HOSTILE, HOSTILE_REPORT, render, reportOf, SAMPLE } from "./samples.js";

const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
// One of the schema's patterns is not valid under the `u` flag.
const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);

async function validRun(report) {
  const log = JSON.parse(await render("sarif", report));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

const resultFor = async (fields) => (await validRun(reportOf([["a.sh", [finding(fields)]]]))).results[0];
const uriOf = (result) => result.locations[0].physicalLocation.artifactLocation.uri;

test("a clean run has an empty list of results", async () => {
  expect((await validRun(reportOf([["a.sh", []]]))).results).toEqual([]);
});

test("a result has its place, its fingerprint and its fix", async () => {
  const { results, columnKind, tool } = await validRun(SAMPLE);
  expect(columnKind).toBe("unicodeCodePoints");
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([
    "shellcheck/SC2086",
    "usage-comment",
    "propagate-error",
  ]);
  const artifactLocation = { uri: "lib/db.sh" };
  const region = { startLine: 2, startColumn: 3, endLine: 2, endColumn: 8 };
  const replacement = {
    deletedRegion: { startLine: 2, startColumn: 22, endLine: 2, endColumn: 22 },
    insertedContent: { text: " || return $?" },
  };
  expect(results[2]).toMatchObject({
    level: "error",
    locations: [{ physicalLocation: { artifactLocation, region } }],
    partialFingerprints: { "bashlint/v1": SAMPLE.files[2].findings[1].fingerprint },
    fixes: [
      { artifactChanges: [{ artifactLocation, replacements: [replacement] }], properties: { safe: true } },
    ],
  });
});

test("every rule has help, and only ShellCheck's has a link", async () => {
  const [known, shellcheck, unknown] = (await validRun(SAMPLE)).tool.driver.rules;
  expect(known.help.text).toBe("A raised error is passed on.\n\nOtherwise the function carries on.");
  expect(known.help.markdown).toContain("Reported:\n\n    f() {\n      throw x\n    }\n\nAccepted:");
  expect(known).not.toHaveProperty("helpUri");
  expect(shellcheck.helpUri).toBe("https://www.shellcheck.net/wiki/SC2086");
  expect(unknown.help.text).toBe("usage-comment");
});

test("notices are notifications", async () => {
  const [invocation] = (await validRun(SAMPLE)).invocations;
  expect(invocation.toolExecutionNotifications).toMatchObject([{ message: { text: "Found a framework." } }]);
});

test("a fix has one change for each file, and an action has none", async () => {
  const edits = [edit(1, 1, 2, "a"), { ...edit(1, 1, 2, ""), path: "b.sh" }, edit(2, 1, 2, "c")];
  const [{ artifactChanges }] = (await resultFor({ fix: { safe: false, edits } })).fixes;
  expect(artifactChanges.map((change) => [change.artifactLocation.uri, change.replacements.length])).toEqual([
    ["a.sh", 2],
    ["b.sh", 1],
  ]);
  expect(await resultFor({ fix: { safe: true, action: "make-executable" } })).not.toHaveProperty("fixes");
});

test("a path is a relative URI that decodes to its bytes", async () => {
  const uris = (await validRun(HOSTILE_REPORT)).results.map(uriOf);
  expect(uris).toContain("c%3A/a%20b%23c%3Fd%5Ce/%C3%A9%F0%9F%98%80");
  expect(uris).toContain("not%20utf-8%20%FF");
  expect(uris.filter((uri) => !uri.endsWith("%FF")).map(decodeURIComponent)).toEqual(
    HOSTILE.filter((path) => path.isWellFormed()),
  );
});

test("a message holds no placeholder and no link", async () => {
  const { message } = await resultFor({ message: "Use ${0} or ${a[1]}, not [this](sarif:/runs/0)." });
  expect(message.text).toBe("Use ${{0}} or ${{a[1]}}, not [this] (sarif:/runs/0).");
});
