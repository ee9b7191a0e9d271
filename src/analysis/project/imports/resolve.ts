import { posix } from "node:path";
import type { ImportFact } from "../facts.js";
import type { Importer, ImportResult } from "../idioms.js";
import { addTo, lazy, memoize } from "../../memo.js";
import { didYouMean, nearestName } from "../../intent/nearest.js";
import { isLocalFile, TEMPLATE_SUFFIXES } from "../../intent/paths.js";
import type { ProjectInput } from "../input.js";
import type { PlacedImport } from "./loaders.js";
import { BATS_LOAD, GUESS, ROOT, RUNTIME_PATH } from "./templates.js";

export interface ResolvedImport {
  fact: ImportFact;
  /** The files that it loads. They exist, but need not be indexed. */
  paths: string[];
  /** The files that a path with a computed name, such as `plugins/$name.sh`, could mean. */
  possible: string[];
  /** It may load something that is not in `paths`. */
  open: boolean;
  /** Why each target that is known and absent cannot be loaded. */
  missing: string[];
}

type Outcome = ImportResult | { kind: "possible"; paths: string[] };

const VARIABLE = /\$\{[^}]*\}/g;
const UNRESOLVED: Outcome = { kind: "unknown" };

export function importResolver(input: ProjectInput): (placed: PlacedImport) => ResolvedImport {
  const { files, host, libraryPath, idioms } = input;
  const paths = lazy(() => files.map(({ path }) => path));
  const indexed = lazy(() => new Set(paths()));
  const exists = memoize((path: string) => indexed().has(path) || host.kindOf(path) === "file");
  const grouped = (keyOf: (path: string, slash: number) => string): Map<string, string[]> => {
    const groups = new Map<string, string[]>();
    for (const path of paths()) addTo(groups, keyOf(path, path.lastIndexOf("/")), path);
    return groups;
  };
  // A bundled file is loaded only by its full path, never by a guess.
  const byBaseName = lazy(() => grouped((path, slash) => (isBundled(path) ? "/" : path.slice(slash + 1))));
  const byDirectory = lazy(() => grouped((path, slash) => (slash === -1 ? "." : path.slice(0, slash))));
  const sharedVariables = lazy(() => {
    const values = new Map<string, string | undefined>();
    for (const [name, template] of files.flatMap(({ pathVariables }) => pathVariables)) {
      const path = fromRoot(template);
      values.set(name, values.has(name) && values.get(name) !== path ? undefined : path);
    }
    return values;
  });

  /** The indexed files that match a glob from the root or, after a leading `/`, at any depth. */
  const matching = memoize((glob: string): string[] => {
    const source = glob
      .replace(/[.+^${}()|[\]\\]/g, "\\$&")
      .replace(/\?/g, "[^/]")
      .replace(/\*+/g, "[^/]*");
    const pattern = lazy(
      () => new RegExp(`${glob.startsWith("/") ? `(^|/)${source.slice(1)}` : `^${source}`}$`),
    );
    const [directory, name] = [posix.dirname(glob), posix.basename(glob)];
    let candidates: readonly string[] | undefined = paths();
    if (!isGlob(name)) candidates = byBaseName().get(name);
    else if (!isGlob(directory) && !glob.startsWith("/")) candidates = byDirectory().get(directory);
    const plain = glob
      .slice(1)
      .split(/[*?]/)
      .reduce((a, b) => (b.length > a.length ? b : a));
    return candidates?.filter((path) => path.includes(plain) && pattern().test(path)) ?? [];
  });

  function find(path: string): Outcome | undefined {
    const glob = path.replace(VARIABLE, "*");
    if (!isGlob(glob)) return exists(path) ? { kind: "files", paths: [path] } : undefined;
    const found = matching(glob);
    return found.length > 0 ? { kind: glob === path ? "files" : "possible", paths: found } : undefined;
  }

  /** The last resort: the end of the path, after its last computed directory, fits only one file. */
  function findByTail(template: string, from: string): Outcome | undefined {
    const names = template.split("/");
    const lastComputed = names.findLastIndex(
      (name, index) => index < names.length - 1 && /\$|^\.{0,2}$/.test(name),
    );
    const tail = names.slice(lastComputed + 1).join("/");
    const glob = tail.replace(VARIABLE, "*");
    if (!/\w/.test(glob.replace(/\.(ba)?sh$/, ""))) return undefined;
    const found = matching(`/${glob}`).filter((path) => path !== from);
    if (found.length === 0) return undefined;
    return { kind: found.length === 1 && !isGlob(glob) ? "files" : "possible", paths: found };
  }

  function absent(path: string): Outcome {
    if (path.startsWith("..") || /[$*?{}@%<]/.test(path) || isLocalFile(path)) return UNRESOLVED;
    if (host.kindOf(path) === "directory")
      return { kind: "missing", message: `'${path}' is a directory, not a file.` };
    const name = posix.basename(path);
    if (TEMPLATE_SUFFIXES.some((suffix) => exists(`${path}.${suffix}`))) return UNRESOLVED;
    const [namesake, ...others] = byBaseName().get(name) ?? [];
    const suggestion = nearestSibling(path) ?? (others.length === 0 ? namesake : undefined);
    return { kind: "missing", message: `'${path}' does not exist.${didYouMean(suggestion)}` };
  }

  function nearestSibling(path: string): string | undefined {
    const siblings = byDirectory().get(posix.dirname(path)) ?? [];
    return siblings.includes(`${path}.sh`) ? `${path}.sh` : nearestName(path, siblings, 2);
  }

  function resolveSource(template: string, certain: boolean, from: string): Outcome {
    if (template === RUNTIME_PATH)
      return find("<runtime>/runtime.sh") ?? findByTail("runtime.sh", from) ?? UNRESOLVED;
    if (template.startsWith(ROOT)) {
      const path = fromRoot(template);
      return find(path) ?? (certain ? absent(path) : (findByTail(template, from) ?? UNRESOLVED));
    }
    if (/^([/~]|\$\{HOME\})/.test(template)) return findInstalled(template, from);
    if (template.startsWith("$")) {
      const shared = withSharedVariable(template);
      return (shared === undefined ? undefined : find(shared)) ?? findByTail(template, from) ?? UNRESOLVED;
    }
    const here = posix.dirname(from);
    const isBare = !template.includes("/");
    for (const directory of [here, ...libraryPath, "."]) {
      const found = find(posix.join(directory, template));
      if (found?.kind === "possible" || (found?.kind === "files" && found.paths[0] !== from)) return found;
    }
    const found = findByTail(template, from);
    if (found) return found;
    const path = posix.join(here, template);
    const couldBeOnPath =
      isBare && (host.isOnPath(template) || (libraryPath.length === 0 && !nearestSibling(path)));
    if (!certain || couldBeOnPath || !/\.(ba)?sh$/.test(template) || exists(path)) return UNRESOLVED;
    return absent(isBare || template.startsWith(".") ? path : posix.normalize(template));
  }

  function resolveLoad(template: string, certain: boolean, from: string): Outcome {
    const spellings = template.endsWith(".bash") ? [template] : [`${template}.bash`, template];
    // Bats' own libraries are installed into the project, and a checkout lacks their folders.
    const isOwn = template.startsWith(ROOT) && byDirectory().has(posix.dirname(fromRoot(template)));
    const outcomes = spellings.map((spelling) => resolveSource(spelling, certain && isOwn, from));
    return bestOf(outcomes)[0] ?? UNRESOLVED;
  }

  /** An absolute path is outside the project, but may be where one of its files gets installed. */
  function findInstalled(template: string, from: string): Outcome {
    const name = posix.basename(template);
    // A name with no ending, such as `functions`, says too little without its folder.
    const tail = /\.(ba)?sh$/.test(name) ? name : /(?<=\/)\w[^/$]*\/[^/$]+$/.exec(template)?.[0];
    const found = tail ? findByTail(tail, from) : undefined;
    return found && "paths" in found ? { kind: "possible", paths: found.paths } : UNRESOLVED;
  }

  function withSharedVariable(template: string): string | undefined {
    const [, name = "", rest = ""] = /^\$\{(\w+)\}(.*)$/.exec(template) ?? [];
    const directory = sharedVariables().get(name);
    return directory === undefined ? undefined : posix.normalize(directory + rest);
  }

  function askImporter(importer: Importer, template: string, from: string): Outcome {
    const name = template.startsWith(ROOT) ? fromRoot(template) : (withSharedVariable(template) ?? template);
    if (name === "" || name.includes("${")) return UNRESOLVED;
    return importer.resolve(name, { from, paths: paths(), libraryPath, host });
  }

  function resolveTarget(target: string, { command }: ImportFact, from: string): Outcome {
    const template = target.replaceAll(GUESS, "");
    const certain = template === target;
    if (command === BATS_LOAD) return resolveLoad(template, certain, from);
    let outcome = command === "source" ? resolveSource(template, certain, from) : UNRESOLVED;
    for (const importer of idioms.importers) {
      if (importer.command !== command || outcome.kind === "files" || outcome.kind === "provided") continue;
      const answer = askImporter(importer, template, from);
      if (answer.kind !== "unknown" && (answer.kind !== "missing" || certain)) outcome = answer;
    }
    return outcome;
  }

  function followDirective(directive: string, from: string): Outcome | undefined {
    const path = directive.replace(/^SCRIPTDIR\//, "");
    if (path.startsWith("/")) return undefined;
    return find(posix.join(posix.dirname(from), path)) ?? find(posix.normalize(path));
  }

  return ({ fact, from: path, isSearch }) => {
    let outcomes = fact.targets.map((target) => resolveTarget(target, fact, path));
    const isSettled =
      fact.targets.every((target) => target.startsWith(ROOT)) && !outcomes.includes(UNRESOLVED);
    const directed = fact.directive && !isSettled ? followDirective(fact.directive, path) : undefined;
    const found = outcomes.filter((outcome) => outcome.kind === "files");
    const isDirected = (one: string): boolean => isNamesake(one, fact.directive ?? "");
    // A directive that names another file than the one which the code loads has gone stale.
    const isStale = found.length > 0 && !found.some(({ paths }) => paths.some(isDirected));
    // It can name only one file, and is often copied from another import.
    const others = outcomes.filter(
      (outcome) => outcome.kind === "possible" && !outcome.paths.every(isDirected),
    );
    if (directed && !isStale) outcomes = [directed, ...others];
    else if (isSearch) outcomes = bestOf(outcomes);
    return {
      fact,
      paths: outcomes.flatMap((outcome) => (outcome.kind === "files" ? outcome.paths : [])),
      possible: outcomes.flatMap((outcome) => (outcome.kind === "possible" ? outcome.paths : [])),
      open: outcomes.some(({ kind }) => kind !== "files" && kind !== "provided"),
      missing: outcomes.flatMap((outcome) => (outcome.kind === "missing" ? outcome.message : [])),
    };
  };
}

/** Of the places where a loader looks, those that hold a file; it is missing only if it is in none. */
function bestOf(outcomes: Outcome[]): Outcome[] {
  for (const kinds of [
    ["files", "provided"],
    ["possible", "unknown"],
  ]) {
    const best = outcomes.filter(({ kind }) => kinds.includes(kind));
    if (best.length > 0) return best;
  }
  return outcomes.slice(0, 1);
}

function isNamesake(a: string, b: string): boolean {
  return posix.basename(a) === posix.basename(b);
}

/** Whether the file comes with bashlint, as `<runtime>/lib/text.sh` does, and is not the project's own. */
export function isBundled(path: string): boolean {
  return path.startsWith("<runtime>/");
}

export function fromRoot(template: string): string {
  return posix.normalize(`.${template.slice(ROOT.length)}`);
}

function isGlob(path: string): boolean {
  return /[*?]/.test(path);
}
