import { expect, test } from "vitest";
import { lintText } from "../../src/index.js";
import { project } from "../support/project.js";

test.each([
  ["fix", "--fix"],
  ["lint", "check"],
  ["help", "--help"],
  ["version", "--version"],
])("'bashlint %s' points to %s", (word, meant) => {
  const { status, stderr } = project().run([word]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`Did you mean 'bashlint ${meant}'?`)]);
});

test("such a word is a path where there is one", () => {
  expect(project({ "lint/a.sh": ":\n" }).report(["lint", "--no-shellcheck"]).summary.files).toBe(1);
});

test.each(["off", false])("'shellcheck: %s' is told how to say that", (shellcheck) =>
  expect(lintText(":\n", { config: { shellcheck } })).rejects.toThrow("'shellcheck: { mode: off }'"),
);

test.each([
  ["# bashlint disable=no-xtrace,strict-mode", ["'# bashlint-disable-next-line no-xtrace, strict-mode'?"]],
  ["# bashlint: disable-line no-xtrace", ["'# bashlint-disable-line no-xtrace'?"]],
  ["# bashlint enable", ["'# bashlint-enable'?"]],
  ["# bashlint disables nothing here", []],
])("the comment %j suppresses nothing, and is told %j", async (comment, hints) => {
  const { files } = await lintText(`${comment}\nset -x\n`, { config: {}, shellcheck: false, cache: false });
  expect(files[0].findings.map(({ message }) => message)).toEqual(
    [...hints, "traces"].map((part) => expect.stringContaining(part)),
  );
});

test("a document that shares stdout with another report is told to take a file", () => {
  const p = project({ "a.sh": ":\n" });
  const said = (...formats) => p.run(["--no-shellcheck", ...formats.flatMap((name) => ["-f", name])]).stderr;
  expect(said("stylish", "json")).toContain("'-f json:FILE'");
  expect(said("stylish", "github", "json:out.json")).toBe("");
});
