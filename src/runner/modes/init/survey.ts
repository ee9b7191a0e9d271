import { join, posix } from "node:path";
import type { FileFacts } from "../../../analysis/project/facts.js";
import { nameMatcher } from "../../../analysis/intent/names.js";
import { SEPARATORS } from "../../../analysis/project/namespaces.js";
import type { Project } from "../../../analysis/project/project.js";
import { isStandardVariable } from "../../../analysis/tree/variables/well-known.js";
import { frameworks as presets } from "../../../frameworks/index.js";
import type { Session } from "../../session.js";
import { findForeign, type Foreign } from "./foreign.js";
import { type Convention, inferNaming, type Named } from "./naming.js";
import { Workspace } from "../../workspace/workspace.js";

export const CONFIG_NAME = ".bashlintrc";

/** The names that a namespace rule judges, and the convention that they follow, if any. */
export interface NamingSurvey {
  total: number;
  convention: Convention | undefined;
  /** Names that are the bare prefix, as `nvm` is beside `nvm_ls`. */
  allow: string[];
}

/** What a project's code says about its configuration. A part is absent where the defaults or a framework settle it. */
export interface Survey {
  frameworks: { name: string; reason: string }[];
  functions?: NamingSurvey | undefined;
  variables?: NamingSurvey | undefined;
  documentation?: { documented: number; total: number } | undefined;
  libraryFolders: string[];
  /** Files that look like scripts and are used as libraries. */
  sourcedScripts: string[];
  foreign: Foreign[];
  batsFiles: number;
}

const LIBRARY_FOLDER = /^(libs?|library|libraries|modules|includes?|functions)$/;

export async function survey(root: string, session: Session): Promise<Survey> {
  // With a configuration in place the folder is a project's root, as it will be once one is written.
  const workspace = new Workspace(session);
  workspace.update(join(root, CONFIG_NAME), "{}");
  const [selection] = (await workspace.index([root])).projects;
  if (!selection) throw new Error(`no project at ${root}`);
  const { layout, analysis } = selection;
  const { project } = analysis;

  const texts = new Map(selection.files.map(({ path, source }) => [path, source.text]));
  const candidates = findForeign(
    Array.from(texts, ([path, text]) => ({ path, text })),
    layout.host,
  );
  const isIn = (list: Foreign[], path: string): boolean =>
    list.some((one) => `${path}/`.startsWith(`${one.path}/`));
  // A configuration that ignores everything would only turn each run into an error.
  const foreign = [...texts.keys()].every((path) => isIn(candidates, path)) ? [] : candidates;
  const own = project.files.filter(({ path }) => texts.has(path) && !isIn(foreign, path));

  const sourced = own.filter((file) => isSourcedScript(file, texts.get(file.path) ?? "", project));
  const libraries = own.filter((file) => file.role === "library" || sourced.includes(file));
  const scripts = own.filter((file) => file.role === "script" && !sourced.includes(file));
  const frameworks = layout.frameworks.filter(({ framework }) => presets.includes(framework));
  const isOpen = (rule: string): boolean => !frameworks.some(({ framework }) => framework.settings?.[rule]);

  const isImplicit = nameMatcher(project.idioms.implicitFunctions);
  const functionsIn = (files: FileFacts[]): Named[] =>
    files.flatMap(({ path, functions }) =>
      functions
        .filter(({ name, nested }) => !nested && !isImplicit(name))
        .map(({ name }) => ({ name, path })),
    );
  const variablesIn = (files: FileFacts[]): Named[] =>
    files.flatMap(({ path, variables }) =>
      variables.declared.filter((name) => !isStandardVariable(name)).map((name) => ({ name, path })),
    );
  const api = libraries.flatMap(({ functions }) => functions.filter((fn) => fn.public && !fn.nested));

  return {
    frameworks: frameworks.map(({ framework, reason }) => ({ name: framework.name, reason })),
    functions: isOpen("function-namespace")
      ? surveyNames(functionsIn(libraries), functionsIn(scripts), SEPARATORS)
      : undefined,
    variables: isOpen("variable-namespace")
      ? surveyNames(variablesIn(libraries), variablesIn(scripts), ["_"])
      : undefined,
    documentation: { documented: api.filter(({ usage }) => usage?.summary).length, total: api.length },
    libraryFolders: libraryFolders(libraries, project),
    sourcedScripts: sourced.map(({ path }) => path),
    foreign,
    batsFiles: [...layout.unlinted.keys()].filter((path) => path.endsWith(".bats") && !isIn(foreign, path))
      .length,
  };
}

function surveyNames(
  ...[names, others, separators]: Parameters<typeof inferNaming>
): NamingSurvey | undefined {
  if (names.length === 0) return undefined;
  const convention = inferNaming(names, others, separators);
  const bare = (name: string): string => name.replace(/^_+/, "");
  const isPrefix = (name: string): boolean => !!convention?.prefix && bare(name) === bare(convention.prefix);
  return {
    total: names.length,
    convention,
    allow: [...new Set(names.map(({ name }) => name).filter(isPrefix))],
  };
}

/** A file that cannot be run, for want of a shebang, and that another loads for its functions. */
function isSourcedScript({ path, role, functions }: FileFacts, text: string, project: Project): boolean {
  if (role !== "script" || text.startsWith("#!") || functions.length === 0) return false;
  return project.loadersOf(path).size > 1;
}

/** The folders that are named as libraries' are, and the others from which a library is loaded by its bare name. */
function libraryFolders(libraries: readonly FileFacts[], project: Project): string[] {
  const bareTargets = new Set(
    project.files.flatMap(({ path }) =>
      project
        .resolvedImports(path)
        .filter(({ fact }) => fact.targets.every((target) => /^[\w.-]+$/.test(target)))
        .flatMap(({ paths }) => paths.filter((target) => posix.dirname(target) !== posix.dirname(path))),
    ),
  );
  const folders = libraries.flatMap(({ path }) => {
    const names = path.split("/").slice(0, -1);
    const depth = names.findIndex((name) => LIBRARY_FOLDER.test(name));
    const named = depth === -1 ? [] : [names.slice(0, depth + 1).join("/")];
    return bareTargets.has(path) && names.length > 0 ? [...named, names.join("/")] : named;
  });
  return [...new Set(folders)].sort();
}
