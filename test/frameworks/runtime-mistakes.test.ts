import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { findingsOf, lintIn, projectOf } from "./project.js";
import { type Mistake, mistakes } from "./runtime-mistakes.js";

const EXAMPLES = join(import.meta.dirname, "../../examples");

/** An example as a user would have it: alone, loading the bundled runtime, and with the default rules. */
function filesOf(example: string): Record<string, string> {
  const root = join(EXAMPLES, example);
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name !== ".bashlintrc")
    .map((entry) => join(entry.parentPath, entry.name));
  const read = (path: string): string =>
    readFileSync(path, "utf8").replace(
      /^# shellcheck source=.*\nsource .*/m,
      'source "$(bashlint runtime path)"',
    );
  return Object.fromEntries(paths.map((path) => [relative(root, path), read(path)]));
}

async function findingsIn(files: Record<string, string>): Promise<string[]> {
  return findingsOf(await lintIn(projectOf(files), { rules: { "executable-bit": "off" } }));
}

test.each(["deploy", "pantry"])("%s has no finding as it stands", async (example) => {
  expect(await findingsIn(filesOf(example))).toEqual([]);
});

test.each(mistakes)("$name is reported on its line", async ({ file, from, to, at, rule }: Mistake) => {
  const [example = "", ...rest] = file.split("/");
  const path = rest.join("/");
  const files = filesOf(example);
  const [before = "", after, ...others] = files[path]!.split(from);
  expect([after === undefined, others]).toEqual([false, []]);
  const text = before + to + after;
  const line = text.slice(0, at ? text.indexOf(at) : before.length).split("\n").length;
  expect(await findingsIn({ ...files, [path]: text })).toContain(`${path}:${line} ${rule}`);
});
