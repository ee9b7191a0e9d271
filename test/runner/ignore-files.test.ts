import { symlinkSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { project } from "../support/project.js";

const FOLDERS = ["", "a/", "b/", "a/a/", "a/b/", "b/a/", "a/b/a/", "A b/", "[a]/", "à/"];
const NAMES = ["x.sh", "y.sh", "#x.sh", "!y.sh"];
const PIECES = String.raw`a|b|a|b|*|**|?|??|à|x.sh|*.sh|[xy].sh|[!x].sh|[^a]|[a-b]|[[:alpha:]]|\#x.sh|#x.sh|\!y.sh|A\ b|A*|\[a]|[a|**.sh|***|\a|x?sh|X.sh|[]a]|[b-a]`;

const pattern = fc
  .tuple(
    fc.constantFrom("", "", "!"),
    fc.constantFrom("", "", "/"),
    fc.array(fc.constantFrom(...PIECES.split("|")), { minLength: 1, maxLength: 3 }),
    fc.constantFrom("", "", "", "/", "/", " ", "/ ", "\r", "\t", "\\"),
  )
  .map(([not, anchor, pieces, end]) => `${not}${anchor}${pieces.join("/")}${end}\n`);
const ignoreFiles = fc.array(
  fc.tuple(
    fc.constantFrom("", "", "a/", "b/", "a/b/"),
    fc.constantFrom("", "", "\ufeff"),
    fc.array(pattern, { minLength: 1, maxLength: 5 }),
  ),
  { minLength: 1, maxLength: 4 },
);

async function linted(p, paths) {
  const { files } = await lint(paths, { cwd: p.dir, only: ["no-xtrace"], cache: false });
  return files.map(({ path }) => path).sort();
}

test("the files that are passed over are those of `git check-ignore`, walked or named", async () => {
  const paths = FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name)).sort();
  const p = project(Object.fromEntries(paths.map((path) => [path, ":\n"])), { git: true });
  const cleared = Object.fromEntries(FOLDERS.map((folder) => [`${folder}.gitignore`, ""]));
  const reincluded = [
    ["", "", ["a/\n", "!/a/\n"]],
    ["a/", "", ["!a/\n"]],
  ];
  for (const sample of [reincluded, ...fc.sample(ignoreFiles, { seed: 15, numRuns: 60 })]) {
    const written = Object.fromEntries(
      sample.map(([folder, mark, lines]) => [`${folder}.gitignore`, mark + lines.join("")]),
    );
    p.write({ ...cleared, ...written });
    const ignored = p.exec("git", ["check-ignore", "-z", "--stdin"], { input: paths.join("\0") }).stdout;
    const kept = paths.filter((path) => !ignored.split("\0").includes(path));
    expect(await linted(p, paths), JSON.stringify(written)).toEqual(kept);
    if (kept.length > 0) expect(await linted(p, ["."]), JSON.stringify(written)).toEqual(kept);
  }
});

test("a .gitignore that is a link is not read", async () => {
  const p = project({ "x.sh": ":\n", patterns: "x.sh\n" }, { git: true });
  symlinkSync("patterns", p.path(".gitignore"));
  expect(await linted(p, ["."])).toEqual(["x.sh"]);
});
