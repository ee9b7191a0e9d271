import { relative } from "node:path";
import { gitRootOf } from "../external/git-root.js";
import type { Rewrite } from "../fix/rewrite.js";
import type { Run } from "../runner/findings/run.js";
import { applyFixes, type FixTarget } from "../runner/modes/fix/apply.js";
import { planFixes } from "../runner/modes/fix/plan.js";
import type { Session } from "../runner/session.js";
import { printableLines } from "../source/printable.js";
import { compareText } from "../source/prose.js";
import { disk } from "../source/tree.js";
import type { CheckFlags } from "./flags.js";

/** What there is to lint. */
export interface Subject extends FixTarget {
  /** Set when the text comes from standard input. */
  stdin?: Buffer;
}

/** What came of it. `printed` goes to stdout in place of the report: a patch, or fixed standard input. */
export interface Outcome {
  run: Run;
  failed?: boolean;
  printed?: Buffer;
}

/** `--fix`, `--fix-unsafe` and `--diff`. */
export async function fix(subject: Subject, flags: CheckFlags): Promise<Outcome> {
  const { workspace, lint, stdin } = subject;
  const plan = await planFixes(workspace, lint, {
    unsafe: flags.fixUnsafe === true,
    confined: stdin !== undefined,
  });
  const rewrites = plan.groups.flat();
  if (flags.diff) {
    const run = { ...plan.first, notices: [...plan.first.notices, ...plan.notices] };
    return { run, printed: forTerminal(await patchOf(rewrites, workspace.session)) };
  }
  if (!stdin) return applyFixes(plan, subject);
  const run = { ...plan.last, notices: [...plan.last.notices, ...plan.notices] };
  return { run, printed: forTerminal(rewrites[0]?.after.bytes ?? stdin) };
}

async function patchOf(rewrites: Rewrite[], { cwd }: Session): Promise<Buffer> {
  const { toPatch } = await import("../fix/patch.js");
  // In a repository, git reads a patch's names from its root. It patches a link's target, not the link.
  const base = disk.realPath(gitRootOf(cwd) ?? cwd);
  const sorted = rewrites.toSorted((a, b) => compareText(a.path, b.path));
  return Buffer.concat(
    sorted.map((rewrite) => toPatch(relative(base, disk.realPath(rewrite.path)), rewrite)),
  );
}

/** A pipe gets the exact bytes; a terminal must not get a linted file's control characters. */
function forTerminal(bytes: Buffer): Buffer {
  return process.stdout.isTTY ? Buffer.from(printableLines(bytes.toString())) : bytes;
}
