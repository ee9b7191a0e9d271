import { basename, dirname } from "node:path";
import { memoize } from "../analysis/memo.js";
import type { Fix } from "../rules/rule.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { Lines } from "../source/lines.js";
import type { Span } from "../source/span.js";
import { disk } from "../source/tree.js";
import { encodeUtf8 } from "../source/utf8.js";
import { failureOf, type Finished, runProgram, withScratchFolder } from "./process.js";
import { type Script, writeCopies, writeCopyInPlace, writeRc } from "./shellcheck-copies.js";
import { type Replacement, verifiedFixes } from "./shellcheck-fixes.js";
import { isAtLeast, rcFinder, type ShellCheck, shellCheckEnvironment } from "./shellcheck-setup.js";

export { endingOf, type Script } from "./shellcheck-copies.js";

export interface ShellCheckFinding extends Span {
  code: number;
  level: "error" | "warning" | "info" | "style";
  message: string;
  fix?: Fix;
}

export type ShellCheckResult =
  /** `reduced`: it timed out, and then ran without its data-flow analysis. */
  { kind: "checked"; findings: ShellCheckFinding[]; reduced: boolean } | { kind: "failed"; reason: string };

/** How to check some scripts. */
export interface ShellCheckRun {
  tool: ShellCheck;
  rc: string | undefined;
  /** The user's settings make it follow `source`, so each script must be checked where it lies. */
  followsSources: boolean;
  cwd: string;
  seconds: number;
  signal: AbortSignal | undefined;
}

interface Comment extends Pick<Replacement, "line" | "column" | "endLine" | "endColumn"> {
  file: string;
  code: number;
  level: ShellCheckFinding["level"];
  message: string;
  fix?: { replacements: Replacement[] } | null;
}

/** Peak memory is about 0.7 MB a line: 3.3 GB was measured for 5,000 lines, and 6 GB for 8,700. */
export function memoryNeeded(scripts: readonly Script[]): number {
  return 50e6 + 0.7e6 * Math.max(...scripts.map(({ text }) => text.split("\n").length));
}

/** Each result is what `shellcheck FILE` gives for that script alone. */
export async function runShellCheck(
  run: ShellCheckRun,
  scripts: readonly Script[],
): Promise<ShellCheckResult[]> {
  let outcome = await attempt(run, scripts, []);
  if ("reason" in outcome && scripts.length > 1) {
    // One bad script must not take the others with it.
    const results: ShellCheckResult[] = [];
    for (const script of scripts) results.push(...(await runShellCheck(run, [script])));
    return results;
  }
  const reduced = "reason" in outcome && outcome.timedOut && isAtLeast(run.tool.version, 10);
  if (reduced) outcome = await attempt(run, scripts, ["--extended-analysis=false"]);
  if ("reason" in outcome) return [{ kind: "failed", reason: outcome.reason }];
  return outcome.findings.map((findings) => ({ kind: "checked", findings, reduced }));
}

type Outcome = { findings: ShellCheckFinding[][] } | { reason: string; timedOut: boolean };

async function attempt(run: ShellCheckRun, scripts: readonly Script[], extra: string[]): Promise<Outcome> {
  const check = async (files: string[], flags: string[], folder?: string): Promise<Outcome> => {
    const args = ["--format=json1", ...run.tool.options, ...extra, ...flags, "--", ...files];
    const { cwd, seconds, signal } = run;
    const finished = await runProgram({
      program: run.tool.path,
      args,
      cwd,
      env: shellCheckEnvironment(),
      seconds,
      signal,
    });
    if (finished.timedOut)
      return { reason: `it took more than ${seconds} s (see shellcheck.timeout)`, timedOut: true };
    if (folder && isConfined(finished, folder)) {
      throw new InputError(
        `ShellCheck cannot read files in ${dirname(folder)}, as happens when it is a snap or runs in a container. Set TMPDIR to a folder that it can read, or install it another way.`,
      );
    }
    const comments = commentsOf(finished);
    if (!comments) return { reason: failureOf(finished), timedOut: false };
    const own = (index: number): Comment[] =>
      comments.filter(({ file }) => files.length === 1 || file === files[index]);
    return { findings: await Promise.all(scripts.map(({ text }, index) => toFindings(own(index), text))) };
  };
  try {
    const [first] = scripts;
    const following = run.followsSources ? first : undefined;
    if (following && isOnDisk(following, run)) return await check([following.path], []);
    return await withScratchFolder((folder) => {
      if (run.rc !== undefined) writeRc(folder, run.rc);
      const copies = following ? [writeCopyInPlace(folder, following)] : writeCopies(folder, scripts);
      return check(copies, run.rc === undefined ? ["--norc"] : [], folder);
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    return { reason: reasonOf(error), timedOut: false };
  }
}

/** Whether ShellCheck would find this very text and rc there: either may be staged, or fixed and not yet written. */
function isOnDisk({ path, text }: Script, { tool, rc, cwd }: ShellCheckRun): boolean {
  return (
    disk.status(path)?.kind === "file" &&
    disk.read(path).equals(encodeUtf8(text)) &&
    rcFinder(disk, tool, cwd)(path) === rc
  );
}

/** Status 2 is for a file that it cannot open. If that is a copy which is there, it will open no other either. */
function isConfined({ status, stderr }: Finished, folder: string): boolean {
  return status === 2 && stderr.includes(basename(folder)) && disk.status(folder) !== undefined;
}

/** Out of memory, it can exit 1 with no JSON; so only JSON counts as an answer. */
function commentsOf({ status, stdout }: Finished): Comment[] | undefined {
  if (status !== 0 && status !== 1) return undefined;
  try {
    const { comments } = JSON.parse(stdout.toString()) as { comments?: unknown };
    return Array.isArray(comments) ? (comments as Comment[]) : undefined;
  } catch {
    return undefined;
  }
}

/** A large project has the same few messages many thousand times. */
const shared = memoize((message: string) => message, 1000);

async function toFindings(comments: Comment[], text: string): Promise<ShellCheckFinding[]> {
  if (comments.length === 0) return [];
  const lines = new Lines(text);
  const found = comments.map(({ code, level, message, fix, ...range }) => {
    const start = lines.offset(range);
    const end = Math.max(start, lines.offset({ line: range.endLine, column: range.endColumn }));
    // SC1134 names the rc file, and so would name its copy.
    const said = code === 1134 ? message.replace(/\S*\/\.?shellcheckrc\b/, ".shellcheckrc") : message;
    return {
      code,
      level,
      message: shared(said),
      start,
      end,
      replacements: fix?.replacements,
    };
  });
  const fixes = await verifiedFixes(found, text, lines);
  return found.map((finding) => {
    const { code, level, message, start, end } = finding;
    return { code, level, message, start, end, fix: fixes.get(finding) };
  });
}
