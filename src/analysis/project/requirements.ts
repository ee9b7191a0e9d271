import { BUILTINS, KEYWORDS } from "../tree/commands.js";
import { memoizeWeakly } from "../memo.js";
import { nearestName } from "../intent/nearest.js";
import { mayBeScript } from "../intent/paths.js";
import { isPackageName, WELL_KNOWN_PROGRAMS } from "../intent/programs.js";
import { looksLikeEnvironmentVariable } from "../intent/variable-names.js";
import type { Project } from "./project.js";

/** What meets one token of a `Requires:` comment. */
export type Resolution =
  | { kind: "function"; path: string; line: number }
  /** By a framework, the runtime or `knownCommands`. */
  | { kind: "provided" }
  /** Or a keyword. */
  | { kind: "builtin" }
  | { kind: "script"; path: string }
  /** On `PATH`. */
  | { kind: "program" }
  /** A path, a variable, a package or a choice such as `curl|wget`: no command, and taken on trust. */
  | { kind: "other" }
  /** A well-known program that is not on `PATH` here. */
  | { kind: "not-installed" }
  /** A function of another file, where `scope` is "file". */
  | { kind: "elsewhere"; path: string; line: number }
  | { kind: "unmet" };

/** `from` is the path of the file that has the comment. */
export function resolveRequirement(
  name: string,
  project: Project,
  from: string,
  scope: "project" | "file" = "project",
): Resolution {
  const definitions = project.definitions(name);
  const nearest = definitions.find(({ file }) => file.path === from) ?? definitions[0];
  const where = nearest && { path: nearest.file.path, line: nearest.function.line };
  if (where && (scope === "project" || where.path === from)) return { kind: "function", ...where };
  if (BUILTINS.has(name) || KEYWORDS.has(name)) return { kind: "builtin" };
  if (!where && project.isProvided(name)) return { kind: "provided" };
  const script = scriptsOf(project).get(name.replace(/^\.\//, ""));
  if (script !== undefined && !where) return { kind: "script", path: script };
  if (/[/$|]/.test(name) || (!where && isPackageName(name))) return { kind: "other" };
  if (project.host.isOnPath(name)) return { kind: "program" };
  if (WELL_KNOWN_PROGRAMS.has(name)) return { kind: "not-installed" };
  if (where) return { kind: "elsewhere", ...where };
  // `Requires: Bash 4` names the product.
  if (/^[A-Z][a-z]+$/.test(name) && WELL_KNOWN_PROGRAMS.has(name.toLowerCase())) {
    return resolveRequirement(name.toLowerCase(), project, from, scope);
  }
  return { kind: looksLikeEnvironmentVariable(name) ? "other" : "unmet" };
}

/** The name that an unmet token was most likely meant to be. */
export function nearestRequirement(name: string, project: Project): string | undefined {
  return nearestName(name, [...project.functionNames(), ...BUILTINS, ...WELL_KNOWN_PROGRAMS]);
}

/** The path of each script by the names it may go by: its path, its file name, and that without the extension. */
const scriptsOf = memoizeWeakly(({ files, host }: Project) => {
  const byName = new Map<string, string>();
  for (const path of [
    ...files.map((file) => file.path),
    ...host.paths().filter((each) => mayBeScript(each)),
  ]) {
    const base = path.slice(path.lastIndexOf("/") + 1);
    for (const name of [path, base, base.replace(/\.\w+$/, "")])
      if (!byName.has(name)) byName.set(name, path);
  }
  return byName;
});
