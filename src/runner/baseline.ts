import { join, relative } from "node:path";
import { InputError, reasonOf } from "../source/input-error.js";
import { compareText } from "../source/prose.js";
import { readText } from "../source/tree.js";
import type { Workspace } from "./discover/workspace.js";
import type { Session } from "./session.js";

export const BASELINE_NAME = ".bashlint-baseline.json";

const VERSION = 1;

export interface BaselineEntry {
  /** From the project root. */
  path: string;
  rule: string;
  fingerprint: string;
}

/** A project's accepted findings; none if it has no baseline. */
export function readBaseline({ tree, root }: Workspace, cwd: string): BaselineEntry[] {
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

export function baselineInForce(workspace: Workspace, { options, cwd }: Session): BaselineEntry[] {
  return options.baseline === false ? [] : readBaseline(workspace, cwd);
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
