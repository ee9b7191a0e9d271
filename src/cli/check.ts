import { buildReport } from "../runner/build-report.js";
import { gitRootOf } from "../external/git-staged.js";
import type { Repository } from "../external/git.js";
import type { ReportedProject } from "../runner/project-report.js";
import { reportsOf, type Run, run, runForReport } from "../runner/run.js";
import type { LintedProject } from "../runner/lint-project.js";
import { openSession, type Session } from "../runner/session.js";
import { withText } from "../runner/text-input.js";
import { InputError } from "../source/input-error.js";
import { counted } from "../source/prose.js";
import { disk, type Tree } from "../source/tree.js";
import { type CheckFlags, lintOptions } from "./flags.js";
import { type Output, planOutputs, writeOutputs } from "./outputs.js";
import { startProgressBar } from "./progress.js";
import { EXIT, tell } from "./terminal.js";

/** What there is to lint. */
export interface Subject {
  tree: Tree;
  lint: (tree: Tree) => Promise<Run>;
  /** A quicker way to a report, where there is one. */
  report?: () => Promise<Run<ReportedProject>>;
  /** Set for `--staged`. */
  stageIn: Repository | undefined;
  /** Set when the text comes from standard input. */
  stdin: { path: string; bytes: Buffer } | undefined;
}

/** What came of it. `printed` goes to stdout in place of the report: a patch, or fixed standard input. */
export interface Outcome<Project = LintedProject> {
  run: Run<Project>;
  failed?: boolean;
  printed?: Buffer;
}

export async function checkCommand(given: string[], flags: CheckFlags): Promise<number> {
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
  const once = (): Promise<{ exitCode: number; run: Run<ReportedProject> }> =>
    checkOnce(paths, flags, outputs);
  if (!flags.watch) return (await once()).exitCode;
  const { watch } = await import("./watch.js");
  return watch(once, flags, outputs);
}

async function checkOnce(
  paths: string[],
  flags: CheckFlags,
  outputs: Output[],
): Promise<{ exitCode: number; run: Run<ReportedProject> }> {
  const progress = paths.includes("-") ? undefined : startProgressBar();
  const session = openSession(lintOptions(flags), { progress });

  let outcome: Outcome<ReportedProject>;
  try {
    outcome = await outcomeOf(await subjectOf(paths, flags, session), flags, session);
  } finally {
    progress?.clear();
  }
  const result = outcome.run;

  const report = buildReport(result, session);
  for (const { message } of report.notices) tell(message);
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

async function outcomeOf(
  subject: Subject,
  flags: CheckFlags,
  session: Session,
): Promise<Outcome<ReportedProject>> {
  const fixes = flags.fix || flags.fixUnsafe || flags.diff;
  if (subject.report && !fixes && !flags.writeBaseline) return { run: await subject.report() };
  const outcome = fixes
    ? await (await import("./fix.js")).fix(subject, flags, session)
    : { run: await subject.lint(subject.tree) };
  const result = flags.writeBaseline
    ? (await import("../runner/write-baseline.js")).writeBaselines(outcome.run, session)
    : outcome.run;
  return { ...outcome, run: reportsOf(result, session) };
}

async function subjectOf(
  paths: string[],
  { staged, changed, shard, stdinFilename }: CheckFlags,
  session: Session,
): Promise<Subject> {
  const plain = { stageIn: undefined, stdin: undefined };
  if (paths.includes("-")) {
    const { buffer } = await import("node:stream/consumers");
    const bytes = await buffer(process.stdin);
    const { path, tree } = withText(bytes, stdinFilename, session);
    return {
      ...plain,
      tree,
      lint: (files) => run({ paths: [path] }, files, session),
      stdin: { path, bytes },
    };
  }
  if (!staged && changed === undefined)
    return {
      ...plain,
      tree: disk,
      lint: (files) => run({ paths, shard }, files, session),
      report: () => runForReport({ paths, shard }, disk, session),
    };

  // Its answer is wanted first of all, and can be on its way while git is asked.
  if (session.options.shellcheck !== false) void session.shellCheck("shellcheck");
  const { changesSince, runOnChanges, stagedChanges } = await import("../runner/changes.js");
  const changes = changed === undefined ? await stagedChanges(session) : changesSince(changed, session);
  return {
    ...plain,
    tree: changes.tree,
    lint: (files) => runOnChanges({ paths, shard }, changes, files, session),
    stageIn: staged ? changes.repository : undefined,
  };
}
