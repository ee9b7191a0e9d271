import { join } from "node:path";
import { replaceFile } from "../../fix/write.js";
import { syntax, unchecked } from "../../rules/run/index.js";
import { InputError, reasonOf } from "../../source/input-error.js";
import { counted } from "../../source/prose.js";
import { disk } from "../../source/tree.js";
import {
  BASELINE_NAME,
  type BaselineEntry,
  formatBaseline,
  readBaseline,
  wasLookedFor,
} from "../findings/baseline.js";
import type { LintedProject, Run } from "../findings/run.js";
import type { Notice } from "../report.js";
import { type Session, shownPath } from "../session.js";

/**
 * Records the findings of a run that was made without the baseline. Entries for the files and rules
 * that it did not check stay. Returns the run as it looks under the new baseline.
 */
export function writeBaselines(run: Run, session: Session): Run {
  const byRoot = new Map<string, BaselineEntry[]>();
  const projects = run.projects.map((project): LintedProject => {
    const { layout } = project;
    const lookedFor = wasLookedFor(layout, project.files);
    const entries = (byRoot.get(layout.root) ?? readBaseline(layout, session.cwd)).filter(
      (entry) => !lookedFor(entry),
    );
    byRoot.set(layout.root, entries);
    const files = project.files.map((linted) => {
      // A file that could not be checked today, or that bash rejects, must not be excused for good.
      const left = linted.findings.filter(
        ({ rule, severity }) => (rule === unchecked.id || rule === syntax.id) && severity === "error",
      );
      const accepted = linted.findings.filter((finding) => !left.includes(finding));
      for (const { rule, fingerprint } of accepted) entries.push({ path: linted.path, rule, fingerprint });
      return { ...linted, findings: left, baselined: accepted.length };
    });
    return { ...project, files };
  });

  const notices = [...byRoot].flatMap(([root, entries]): Notice[] => {
    const path = join(root, BASELINE_NAME);
    if (entries.length === 0 && byRoot.size > 1 && !disk.status(path)) return [];
    try {
      replaceFile(path, formatBaseline(entries));
    } catch (error) {
      throw new InputError(`${shownPath(path, session)}: cannot be written: ${reasonOf(error)}`);
    }
    return [
      {
        code: "baseline-written",
        message: `Recorded ${counted(entries.length, "finding")} in ${shownPath(path, session)}.`,
      },
    ];
  });
  return { projects, notices: [...run.notices, ...notices] };
}
