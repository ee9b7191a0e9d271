import type { Project } from "../../analysis/project/project.js";
import type { Level } from "../../rules/rule.js";
import type { Layout } from "../discover/layout.js";
import type { LintOptions } from "../options.js";
import type { Notice } from "../report.js";

/** A lower level for a rule, and the notice to give if it makes a difference. */
export type Leniency = ReadonlyMap<string, { level: Level; notice: Notice }>;

const MIN_FUNCTIONS = 20;

/** Conventions are the user's to choose: an unconfigured project that plainly has others is not buried in findings. */
export function firstRunLeniency(layout: Layout, project: Project, options: LintOptions): Leniency {
  const leniency = new Map<string, { level: Level; notice: Notice }>();
  const chosen = layout.config.file ?? options.preset ?? options.only ?? Object.keys(options.rules ?? {})[0];
  if (chosen !== undefined) return leniency;

  const functions = layout.files.flatMap(({ path, lintable }) => {
    const facts = lintable ? project.file(path) : undefined;
    return facts?.role === "library" ? facts.functions.filter(({ nested }) => !nested) : [];
  });
  const total = functions.length;
  if (total < MIN_FUNCTIONS) return leniency;
  const relax = (id: string, level: Level, notice: Notice): void => {
    if (!layout.frameworks.some(({ framework }) => framework.settings?.[id]))
      leniency.set(id, { level, notice });
  };

  const namespaced = functions.filter(({ name }) => name.includes("::")).length;
  if (namespaced < total / 4) {
    const message = `${namespaced} of ${total} library functions have a '::' namespace, so the namespace rules are not reported. Run 'bashlint init' to check the naming that this project does use.`;
    for (const id of ["function-namespace", "variable-namespace"])
      relax(id, "off", { code: "namespaces-not-used", message });
  }
  const documented = functions.filter(({ usage }) => usage?.summary).length;
  if (documented < total / 2) {
    const message = `${documented} of ${total} library functions are documented, so usage-comment is a warning until the project has a configuration.`;
    relax("usage-comment", "warn", { code: "mostly-undocumented", message });
  }
  return leniency;
}
