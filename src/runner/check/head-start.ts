import { relative } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { isShellCheckId, SHELLCHECK } from "../../config/catalog.js";
import type { Draft } from "../../config/load.js";
import { usableMemory } from "../../external/machine.js";
import { Scheduler } from "../../external/scheduler.js";
import { isWithin } from "../../source/paths.js";
import type { Tree } from "../../source/tree.js";
import { Table } from "../cache/table.js";
import { isShellFile, loadFile } from "../discover/project-file.js";
import type { Target } from "../discover/targets.js";
import { allowsShellCheck } from "../options.js";
import type { Session } from "../session.js";
import { queueForShellCheck } from "./tool-queues.js";

/** A commit of more files than this is not over in an instant anyway. */
const MAX_CANDIDATES = 50;

/** A guess must not cost much: ShellCheck's memory grows with the file. */
const MAX_CHARACTERS = 100_000;

export interface Guess {
  target: Target;
  draft: Draft;
  tree: Tree;
  /** The changed files, if only those are to be linted. */
  changed: ReadonlySet<string> | undefined;
  /** Ends whatever turns out not to be needed. */
  signal: AbortSignal;
}

/** Whether ShellCheck is on for every file. Which files a setting leaves it on for is known only later. */
function isSureToRun({ basics, files }: Draft, { options }: Session): boolean {
  const blocks = [options, ...files.flatMap(({ values }) => [values, ...(values.overrides ?? [])])];
  return (
    allowsShellCheck(basics, options) &&
    (options.only?.some(isShellCheckId) ?? true) &&
    !blocks.some(({ rules }) => rules && SHELLCHECK in rules)
  );
}

/**
 * When just a few files are to be linted, starts ShellCheck on them before the rules are loaded and the
 * project is read. The run proper finds those results under way, so a wrong guess changes no finding.
 */
export async function giveHeadStart(
  { target, draft, tree, changed, signal }: Guess,
  session: Session,
): Promise<void> {
  const { root, files, directories } = target;
  const config = draft.basics;
  if (target.lone || (!changed && directories.length > 0) || !isSureToRun(draft, session)) return;
  const candidates = changed
    ? [...changed].filter((path) => directories.some((folder) => isWithin(folder, path)))
    : files;
  if (candidates.length > MAX_CANDIDATES) return;

  const wanted = candidates.filter((absolute) => {
    const path = relative(root, absolute);
    return (
      !config.isIgnored(path) &&
      (files.includes(absolute) || config.isIncluded(path) || isShellFile(tree, absolute))
    );
  });
  const { slots } = session.scheduler;
  if (wanted.length === 0 || wanted.length > slots) return;
  const tool = await session.shellCheck(config.shellcheck.path);
  if ("problem" in tool) return;

  const expected = wanted
    .map((absolute) => loadFile({ tree, table: new Table() }, relative(root, absolute), absolute))
    .filter(({ problem, length }) => !problem && length <= MAX_CHARACTERS);
  // With slots of its own, a wrong guess holds nothing up.
  const aside = { ...session, scheduler: new Scheduler(slots, usableMemory() / 2) };
  const queue = queueForShellCheck(tool, {
    project: { root, tree, config, files: [] },
    session: aside,
    expected,
    signal,
  });
  for (const file of expected) void queue.check(file);
  queue.flush();
  await nextTurn();
  // Imported only now, so that the rest of the program is loaded from its bytecode before V8's flags change.
  const { spareOtherCores } = await import("../../syntax/v8-tuning.js");
  spareOtherCores();
}
