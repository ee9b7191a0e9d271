import { buffer } from "node:stream/consumers";
import { gitRootOf } from "../external/git-root.js";
import { buildReport } from "../runner/findings/build-report.js";
import type { Run } from "../runner/findings/run.js";
import { repeatsScorecard } from "../runner/findings/scorecard.js";
import { changesSince, lintChanges, stagedChanges } from "../runner/modes/changed.js";
import { addText } from "../runner/modes/text.js";
import { writeBaselines } from "../runner/modes/write-baseline.js";
import { openSession, type Session } from "../runner/session.js";
import { Workspace } from "../runner/workspace/workspace.js";
import { InputError } from "../source/input-error.js";
import { counted } from "../source/prose.js";
import { fix, type Outcome, type Subject } from "./fix.js";
import { type CheckFlags, lintOptions } from "./flags.js";
import { type Output, planOutputs, writeOutputs } from "./outputs.js";
import { startProgressBar } from "./progress.js";
import { EXIT, tell } from "./terminal.js";

export async function checkCommand(given: string[], flags: CheckFlags): Promise<number> {
  if (flags.lsp) return (await import("./lsp.js")).lspCommand(given, flags);
  // With no path, a change is looked at whole, wherever in the repository the command is run.
  const everything = flags.staged || flags.changed !== undefined ? (gitRootOf(process.cwd()) ?? ".") : ".";
  const paths = given.length > 0 ? given : [flags.stdinFilename === undefined ? everything : "-"];
  const outputs = planOutputs(flags);
  if (paths.includes("-")) {
    const other = (["staged", "changed", "watch", "writeBaseline", "shard"] as const).find(
      (flag) => flags[flag],
    );
    if (paths.length > 1)
      throw new InputError("'-' reads standard input, and cannot be given with other paths.");
    if (other)
      throw new InputError(`--${other.replace("Baseline", "-baseline")} does not work on standard input.`);
  } else if (flags.stdinFilename !== undefined) {
    throw new InputError("--stdin-filename names the text on standard input; give '-' as the only path.");
  }
  const session: Session = { ...openSession(lintOptions(flags)), writesBaseline: flags.writeBaseline };
  const once = (): Promise<{ exitCode: number; run: Run }> => checkOnce(paths, flags, outputs, session);
  if (!flags.watch) return (await once()).exitCode;
  const { watch } = await import("./watch.js");
  return watch(once, flags, outputs);
}

async function checkOnce(
  paths: string[],
  flags: CheckFlags,
  outputs: Output[],
  session: Session,
): Promise<{ exitCode: number; run: Run }> {
  const progress = paths.includes("-") ? undefined : startProgressBar();
  session.progress = progress;

  let outcome: Outcome;
  try {
    const subject = await subjectOf(paths, flags, session);
    const fixes = flags.fix || flags.fixUnsafe || flags.diff;
    outcome = fixes ? await fix(subject, flags) : { run: await subject.lint() };
  } finally {
    progress?.clear();
  }
  const result = flags.writeBaseline ? writeBaselines(outcome.run, session) : outcome.run;

  const report = buildReport(result, session);
  const showsScorecard = outputs.some(({ format, file }) => format === "stylish" && file === undefined);
  for (const notice of report.notices) if (!showsScorecard || !repeatsScorecard(notice)) tell(notice.message);
  await writeOutputs(
    outputs,
    { report, run: result, session },
    outcome.printed ? process.stderr : process.stdout,
    flags.color,
  );
  if (outcome.printed) process.stdout.write(outcome.printed);

  // --quiet hides warnings, but --max-warnings still counts them.
  const findings = result.projects.flatMap(({ files }) => files.flatMap((file) => file.findings));
  const warnings = findings.length - report.summary.errors;
  const tooMany = flags.maxWarnings !== undefined && flags.maxWarnings >= 0 && warnings > flags.maxWarnings;
  if (tooMany) tell(`${counted(warnings, "warning")}, and --max-warnings allows ${flags.maxWarnings}.`);
  const exitCode = outcome.failed
    ? EXIT.failure
    : report.summary.errors > 0 || tooMany
      ? EXIT.findings
      : EXIT.clean;
  return { exitCode, run: result };
}

async function subjectOf(
  paths: string[],
  { staged, changed, shard, stdinFilename }: CheckFlags,
  session: Session,
): Promise<Subject> {
  if (staged || changed !== undefined) {
    const changes = changed === undefined ? stagedChanges(session.cwd) : changesSince(changed, session.cwd);
    const workspace = new Workspace(session, changes.tree);
    const lint = (): Promise<Run> => lintChanges(workspace, { paths, shard }, changes);
    return { workspace, lint, stageIn: staged ? changes.repository : undefined };
  }
  const workspace = new Workspace(session);
  if (!paths.includes("-")) return { workspace, lint: () => workspace.lint({ paths, shard }) };
  const stdin = await buffer(process.stdin);
  const path = addText(workspace, stdin, stdinFilename);
  return { workspace, lint: () => workspace.lint({ paths: [path] }), stdin };
}
