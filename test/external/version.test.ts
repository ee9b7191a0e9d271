import { appendFileSync, copyFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { versionText } from "../../src/external/version.js";
import { scratch, which } from "../support/project.js";

const ENV = { LC_ALL: "C" };

test("a program is asked for its version again only once its file has changed", async () => {
  const path = join(scratch(), "bash");
  copyFileSync(which("bash"), path);
  const memory = new Map();
  expect(await versionText(path, ENV, memory)).toMatch(/^GNU bash/);
  for (const key of memory.keys()) memory.set(key, "as remembered");
  expect(await versionText(path, ENV, memory)).toBe("as remembered");
  appendFileSync(path, "\0");
  expect(await versionText(path, ENV, memory)).toMatch(/^GNU bash/);
});

test.each(["bash", "shellcheck"])("the installed %s is one whose answer is kept", async (name) => {
  const memory = new Map();
  const said = await versionText(which(name), ENV, memory);
  expect([...memory.values()]).toEqual([said]);
});

test("a wrapper is asked each time, whatever words it holds", async () => {
  const path = join(scratch(), "shellcheck");
  writeFileSync(path, '#!/bin/sh\necho "ShellCheck version $CHOSEN"\n', { mode: 0o755 });
  const memory = new Map();
  for (const CHOSEN of ["0.9.0", "0.10.0", "0.9.0"])
    expect(await versionText(path, { CHOSEN }, memory)).toBe(`ShellCheck version ${CHOSEN}\n`);
});

test("so is a compiled program that does not hold its own answer, as a version manager's shim does not", async () => {
  // cat puts its first words together as it runs.
  const memory = new Map();
  const said = await versionText(which("cat"), ENV, memory);
  expect([...memory.values()]).toEqual([""]);
  expect(said).toContain("cat");
  expect(await versionText(which("cat"), ENV, memory)).toBe(said);
});

test("so is a link to a program of another name, which may stand for many", async () => {
  const path = join(scratch(), "shellcheck");
  symlinkSync(which("bash"), path);
  const memory = new Map();
  await versionText(path, ENV, memory);
  expect([...memory.values()]).toEqual([""]);
});
