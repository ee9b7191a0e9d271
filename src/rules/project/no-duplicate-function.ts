import { isNamedAsTest } from "../../analysis/intent/command-names.js";
import type { FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import { certainImports, loadOrder } from "../../analysis/project/imports/certain.js";
import { reachable, reaches } from "../../analysis/project/imports/graph.js";
import { isBundled } from "../../analysis/project/imports/resolve.js";
import { functionsByName } from "../../analysis/project/functions.js";
import { lazy, memoize, memoizeWeakly } from "../../analysis/memo.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import type { Project } from "../../analysis/project/project.js";
import { defineRule } from "../rule.js";

export default defineRule({
  id: "no-duplicate-function",
  kind: "defect",
  summary: "A function is defined once.",
  description: `A second definition silently replaces the first. This rule reports a name defined twice in one file,
and a name defined differently in two files that one program always loads; there it reports the file that is
loaded last.

It leaves alone definitions in branches, in subshells or inside other functions, a function that is removed with
\`unset -f\` first, one that a script uses and then defines or loads anew, test doubles, and hooks: a file may load another and then replace one of its functions that libraries call.`,
  level: "error",
  options: {
    allow: { type: "strings", default: [], description: "Globs of functions that are meant to be replaced." },
  },
  examples: {
    bad: [
      "db::open() { echo old; }\ndb::open() { echo new; }",
      {
        code: `source "\${BASH_SOURCE[0]%/*}/log.sh"\ndie() { return 2; }`,
        files: { "lib/log.sh": "die() { exit 1; }\n" },
      },
    ],
    good: [
      `if [ "$OSTYPE" = linux-gnu ]; then\n  db::size() { stat -c %s "$1"; }\nelse\n  db::size() { stat -f %z "$1"; }\nfi`,
    ],
  },
  link({ file, project, options, report }) {
    if (!file.functions.some(({ name }) => project.definitions(name).length > 1)) return;
    const isAllowed = nameMatcher(options.allow);
    const isHook = nameMatcher(project.idioms.implicitFunctions);
    const programs = lazy(() => outermostPrograms(file, project));
    for (const [name, namesakes] of functionsByName(file)) {
      if (project.definitions(name).length < 2 || isAllowed(name)) continue;
      const [first, ...later] = namesakes.filter(isPlain);
      if (!first) continue;
      const isRemovedBefore = (fn: FunctionFact): boolean =>
        project
          .referencesIn(file)
          .some((use) => use.name === name && use.kind === "name" && use.start < fn.start && !use.caller);
      const isDouble = lazy(() => file.role === "test" || overrides(first, file, project));
      for (const fn of later) {
        // A test file may replace its doubles as it goes, but a second test of one name hides the first.
        if (isDouble() && !isNamedAsTest(name)) break;
        if (
          isRemovedBefore(fn) ||
          (file.role === "script" && isUsedBeforeRedefinition(fn, namesakes, file, project))
        )
          continue;
        report(
          fn.nameSpan,
          `'${name}' is already defined on line ${first.line}, and this replaces it. Rename or remove one.`,
        );
      }
      if (file.role === "test" || isHook(name) || project.definitions(name).length === namesakes.length)
        continue;
      for (const program of programs()) {
        const other = replacedIn(clashingFilesOf(project)(program), file, first);
        if (!other) continue;
        if (isDouble() || isRemovedBefore(first)) break;
        const loadsIt = reaches(
          [file.path],
          (path) => certainImports(project).targetsOf(path),
          (path) => path === other.path,
        );
        if (loadsIt && isStopgap(first, other, file, project)) break;
        const loader = loadsIt ? "this file loads" : `${program} also loads`;
        report(
          first.nameSpan,
          `'${name}' is defined differently in ${other.path}, which ${loader}. Rename or remove one.`,
        );
        break;
      }
    }
  },
});

/** Whether the file loads another and then replaces a function of it which libraries call: a hook, or a double. */
function overrides({ name, start }: FunctionFact, file: FileFacts, project: Project): boolean {
  if (!project.resolvedImports(file.path).some(({ fact }) => fact.start < start)) return false;
  const users = [project.filesUsing(name), ...project.computedNames(name).map(({ files }) => files)];
  if (users.every(({ length }) => length === 0)) return false;
  const isShared = users.some((files) => files.some((user) => user !== file && user.role === "library"));
  const isBase = (path: string): boolean => {
    const base = path === file.path || isBundled(path) ? undefined : project.file(path);
    if (!base || !functionsByName(base).has(name)) return false;
    return isShared || users.some((files) => files.includes(base));
  };
  return reaches([file.path, ...project.idioms.preloadedFiles], (path) => project.importsOf(path), isBase);
}

/** Whether the script has used the definition before this one by the time that it replaces it. */
function isUsedBeforeRedefinition(
  fn: FunctionFact,
  namesakes: FunctionFact[],
  file: FileFacts,
  project: Project,
): boolean {
  const from = namesakes.findLast(({ start }) => start < fn.start)?.end ?? 0;
  return isUsedBetween(fn.name, from, fn.start, file, project);
}

function isUsedBetween(name: string, from: number, to: number, file: FileFacts, project: Project): boolean {
  return project
    .referencesIn(file)
    .some(
      (use) =>
        !use.caller &&
        from <= use.start &&
        use.start < to &&
        [use, ...use.args].some((word) => word.name === name),
    );
}

/** Whether a script uses its own copy only until it has loaded the library, as one that fetches the library must. */
function isStopgap(fn: FunctionFact, library: FileFacts, file: FileFacts, project: Project): boolean {
  const load = project.resolvedImports(file.path).find(({ paths }) => paths.includes(library.path));
  return file.role === "script" && !!load && isUsedBetween(fn.name, fn.end, load.fact.start, file, project);
}

function isPlain({ nested, conditional, copied }: FunctionFact): boolean {
  return !nested && !conditional && !copied;
}

/** The last file loaded before this one that defines the function differently. A bundled file always comes first. */
function replacedIn(
  order: FileFacts[],
  file: FileFacts,
  { name, digest }: FunctionFact,
): FileFacts | undefined {
  const at = order.indexOf(file);
  const differs = (other: FileFacts): boolean =>
    (functionsByName(other).get(name)?.findLast(isPlain)?.digest ?? digest) !== digest;
  return (
    order.findLast((other, index) => index < at && differs(other)) ??
    order.find((other) => other !== file && isBundled(other.path) && differs(other))
  );
}

/** The programs that always load this file and that nothing loads in turn: they load all that those inside them do. */
function outermostPrograms({ path }: FileFacts, project: Project): string[] {
  const loadersOf = programLoaders(project);
  const programs = [...reachable([path], loadersOf)].filter((other) => loadersOf(other).length === 0);
  return programs.length > 0 ? programs : [path];
}

const programLoaders = memoizeWeakly((project: Project) =>
  memoize((path: string) =>
    certainImports(project)
      .loadersOf(path)
      .filter((loader) => project.file(loader)?.role !== "test"),
  ),
);

/** What a program always loads, in order, without the files whose functions all have names of their own. */
const clashingFilesOf = memoizeWeakly((project: Project) => {
  const mayClash = memoize(
    (file: FileFacts) =>
      file.role !== "test" && file.functions.some(({ name }) => project.definitions(name).length > 1),
  );
  return memoize((program: string) =>
    loadOrder([program], certainImports(project).targetsOf)
      .flatMap((path) => project.file(path) ?? [])
      .filter(mayClash),
  );
});
