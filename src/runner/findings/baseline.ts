import { join, relative } from "node:path";
import { isShellCheckId } from "../../config/catalog.js";
import { levelOf, shellCheckLevel } from "../../config/settings.js";
import { unusedShellCheckDirective } from "../../rules/run/unused-shellcheck-directive.js";
import { InputError, reasonOf } from "../../source/input-error.js";
import { compareText, counted } from "../../source/prose.js";
import { readText } from "../../source/tree.js";
import type { Layout } from "../discover/layout.js";
import type { Notice } from "../report.js";
import type { Session } from "../session.js";
import type { LintedFile, ProjectFindings } from "./run.js";

export const BASELINE_NAME = ".bashlint-baseline.json";

const VERSION = 1;

export interface BaselineEntry {
  /** From the project root. */
  path: string;
  rule: string;
  fingerprint: string;
}

/** A project's accepted findings; none if it has no baseline. */
export function readBaseline({ tree, root }: Layout, cwd: string): BaselineEntry[] {
  const path = join(root, BASELINE_NAME);
  if (!tree.status(path)) return [];
  const refuse = (
    reason: string,
    advice = "Mend it, or delete it and run 'bashlint --write-baseline'.",
  ): InputError => new InputError(`${relative(cwd, path)}: ${reason}. ${advice}`);
  const text = readText(tree, path);
  if (text === undefined) throw refuse("it cannot be read");
  let stored: { version?: unknown; findings?: unknown } | null;
  try {
    stored = JSON.parse(text) as typeof stored;
  } catch (error) {
    throw refuse(
      /^<{7} /m.test(text) ? "it has merge conflicts" : `it is not valid JSON (${reasonOf(error)})`,
    );
  }
  if (typeof stored?.version === "number" && stored.version > VERSION) {
    throw refuse(
      `its format is version ${stored.version}, and this bashlint reads version ${VERSION}`,
      "Upgrade bashlint.",
    );
  }
  if (stored?.version !== VERSION || !Array.isArray(stored.findings) || !stored.findings.every(isEntry)) {
    throw refuse("it is not a bashlint baseline");
  }
  return stored.findings;
}

export function baselineInForce(layout: Layout, { options, cwd }: Session): BaselineEntry[] {
  return options.baseline === false ? [] : readBaseline(layout, cwd);
}

/** Whether a run that linted these files had a chance to see a baseline's finding again. */
export function wasLookedFor(
  { host, target, settingsFor }: Layout,
  files: readonly LintedFile[],
): (entry: BaselineEntry) => boolean {
  const coverages = new Map(files.map(({ path, coverage }) => [path, coverage]));
  const listed = new Set(host.paths());
  return ({ path, rule }) => {
    const coverage = coverages.get(path);
    // An entry is moot once its file is gone or ignored. A file that is linted only when named is neither.
    if (!coverage) return !host.kindOf(path) || (!target.lone && !listed.has(path));
    const settings = settingsFor(path);
    if (isShellCheckId(rule)) return coverage.shellCheck && shellCheckLevel(settings, rule, "warn") !== "off";
    if (rule === unusedShellCheckDirective.id && !coverage.shellCheck) return false;
    return coverage.rules && levelOf(settings, rule) !== "off";
  };
}

export function fixedEntriesNotices(projects: readonly ProjectFindings[]): Notice[] {
  const fixed = projects.reduce((sum, { fixedEntries }) => sum + fixedEntries, 0);
  if (fixed === 0) return [];
  const message = `${counted(fixed, "finding")} in ${BASELINE_NAME} ${fixed === 1 ? "is" : "are"} now fixed; 'bashlint --write-baseline' drops ${fixed === 1 ? "it" : "them"}.`;
  return [{ code: "baseline-fixed", message }];
}

function isEntry(value: unknown): value is BaselineEntry {
  const { path, rule, fingerprint } = (value ?? {}) as Partial<BaselineEntry>;
  return [path, rule, fingerprint].every((field) => typeof field === "string");
}

/** One sorted line for each finding, with no line numbers or totals, so that branches merge cleanly. */
export function formatBaseline(entries: readonly BaselineEntry[]): string {
  const lines = entries
    .toSorted(
      (a, b) =>
        compareText(a.path, b.path) ||
        compareText(a.rule, b.rule) ||
        compareText(a.fingerprint, b.fingerprint),
    )
    .map(({ path, rule, fingerprint }) => `\n    ${JSON.stringify({ path, rule, fingerprint })}`);
  return `{\n  "version": ${VERSION},\n  "findings": [${[...new Set(lines)].join(",")}\n  ]\n}\n`;
}
