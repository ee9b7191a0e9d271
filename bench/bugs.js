// Counts the bugs of bugs.tsv that bashlint's own rules find.
//
//   node bench/bugs.js CLONES [OWNER/NAME...]
//
// CLONES holds a full clone of each repository, as NAME. They are never changed.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { lint } from "../dist/index.js";

const [clones, ...chosen] = process.argv.slice(2);
if (!clones) throw new Error("give the folder that holds the clones");

const [, ...rows] = readFileSync(new URL("bugs.tsv", import.meta.url), "utf8")
  .trimEnd()
  .split("\n");
const bugs = rows
  .map((row) => row.split("\t"))
  .map(([repo, fix, kind, shellCheck, places]) => ({
    repo,
    fix,
    kind,
    shellCheck,
    places: places.split(","),
  }))
  .filter(({ repo }) => chosen.length === 0 || chosen.includes(repo));

const scratch = mkdtempSync(join(tmpdir(), "bashlint-bugs-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** These would land on a bug's line by chance, and say nothing about it. */
const BESIDE_THE_POINT = [
  "strict-mode",
  "doc-matches-code",
  "no-source-side-effects",
  "unused-directive",
  "unchecked",
  "syntax",
];

/** Each finding has its place, and what it says apart from any line number. */
async function findingsAt(commit, { repo, places }) {
  const cwd = join(scratch, "tree");
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(join(cwd, ".git"), { recursive: true });
  const env = { ...process.env, GIT_INDEX_FILE: join(cwd, ".git/index") };
  const git = (...args) =>
    execFileSync("git", ["-C", resolve(clones, basename(repo)), `--work-tree=${cwd}`, ...args], { env });
  git("read-tree", commit);
  git("checkout-index", "--all");
  const paths = places
    .map((place) => place.replace(/:\d+$/, ""))
    .filter((path) => existsSync(join(cwd, path)));
  if (paths.length === 0) return [];
  const options = { cwd, preset: "recommended", shellcheck: false, cacheDir: join(scratch, "cache") };
  return (await lint(paths, options)).files.flatMap(({ path, findings }) =>
    findings
      .filter(({ rule, kind }) => kind !== "convention" && !BESIDE_THE_POINT.includes(rule))
      .map(({ rule, line, message }) => ({
        rule,
        place: `${path}:${line}`,
        says: `${path} ${rule} ${message.replace(/\d+/g, "")}`,
      })),
  );
}

async function ruleThatFinds(bug) {
  const before = await findingsAt(`${bug.fix}^`, bug);
  const onItsLines = before.filter(({ place }) => bug.places.includes(place));
  const after = onItsLines.length > 0 ? await findingsAt(bug.fix, bug) : [];
  const times = (findings, { says }) => findings.filter((other) => other.says === says).length;
  return onItsLines.find((finding) => times(after, finding) < times(before, finding))?.rule;
}

const counts = { bashlint: 0, ShellCheck: 0, either: 0 };
for (const bug of bugs) {
  const rule = await ruleThatFinds(bug);
  console.log([bug.repo, bug.fix.slice(0, 9), bug.kind, rule ?? "-", bug.shellCheck].join("\t"));
  if (rule) counts.bashlint++;
  if (bug.shellCheck !== "-") counts.ShellCheck++;
  if (rule || bug.shellCheck !== "-") counts.either++;
}
for (const [finder, count] of Object.entries(counts)) console.log(`${finder}: ${count} of ${bugs.length}`);
