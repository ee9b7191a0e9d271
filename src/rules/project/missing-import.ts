import { posix } from "node:path";
import { mayLoadLibrary } from "../../analysis/intent/command-names.js";
import { WELL_KNOWN_PROGRAMS } from "../../analysis/intent/programs.js";
import { memoize, memoizeWeakly } from "../../analysis/memo.js";
import { isUnknownFile } from "../../analysis/program/events.js";
import type { EarlyCall } from "../../analysis/program/follow.js";
import { CUT_SHORT, programsOf } from "../../analysis/program/programs.js";
import type { Definition, FileFacts } from "../../analysis/project/facts.js";
import { functionsByName } from "../../analysis/project/functions.js";
import { namingOf } from "../../analysis/project/linking/naming.js";
import type { Project } from "../../analysis/project/project.js";
import { stepAt } from "../../analysis/summary/bodies.js";
import { namesShell, readShebang } from "../../analysis/tree/shebang.js";
import { defineRule, type LinkContext } from "../rule.js";

const files = { "lib/db.sh": "db::open() { :; }\n" };

export default defineRule({
  id: "missing-import",
  kind: "defect",
  summary: "A script loads the libraries that it calls, before it calls them.",
  description: `Follows each executable script that nothing loads, in order, through its imports and calls. It reports a
call of a function that the project defines and the script has not loaded by then: in the script, or in a library that it
reaches. There is one finding in a file for each file that is missing. A \`library::function\` that a script names and never
loads is reported even if the script is not executable, or does not reach the call.

An import in a branch counts as made, and one in a subshell ends with it. Nothing is judged after an import that cannot
be resolved. The rule also leaves alone functions that are exported or tested for, names that are programs too, and a
script that may be a hook: some file loads a computed path, and the script imports nothing, tests for the
project's functions, or imports from the folder of that path.`,
  level: "warn",
  roles: ["library", "script"],
  sameAs: [2218],
  examples: {
    bad: [
      { filename: "bin/backup.sh", code: "#!/bin/bash\ndb::open main", files },
      {
        filename: "bin/backup.sh",
        code: `#!/bin/bash\ndb::open main\nsource "$(dirname "$0")/../lib/db.sh"`,
        executable: true,
        files,
      },
    ],
    good: [
      {
        filename: "bin/backup.sh",
        code: `#!/bin/bash\nsource "$(dirname "$0")/../lib/db.sh"\ndb::open main`,
        files,
      },
    ],
  },
  link(context) {
    const { file, project, placeOf, report, reportUnchecked } = context;
    const reported = new Set<FileFacts>();
    if (file.role === "script") reportNeverLoaded(context, reported);

    const programs = programsOf(project);
    if (programs.isCutShort(file)) reportUnchecked(CUT_SHORT);
    for (const call of programs.earlyCallsIn(file)) {
      const { reference, entry, from, later } = call;
      const { name } = reference;
      const home = homeOf(name, project);
      if (!home || reported.has(home.file) || !isFault(call, project)) continue;
      reported.add(home.file);
      const script = entry === file ? "this script" : entry.path;
      const message = later
        ? `'${name}' is called before ${script} defines it, at ${placeOf(later.body.file.path, stepAt(later).start)}.`
        : `'${name}' is defined in ${home.file.path}, which ${script} has not loaded.`;
      const way = from ? ` The call is reached from ${placeOf(entry.path, stepAt(from).start)}.` : "";
      const definition = later
        ? { ...stepAt(later), path: later.body.file.path, message: `'${name}' is defined from here on` }
        : { ...home.function.nameSpan, path: home.file.path, message: `'${name}' is defined` };
      const origin = from && {
        ...stepAt(from),
        path: entry.path,
        message: "the script comes here from this command",
      };
      report(reference, message + way, { related: origin ? [definition, origin] : [definition] });
    }
  },
});

/** A name with `::` can only be a function's, so it needs no proof that the call is reached. */
function reportNeverLoaded(
  { file, text, project, report }: LinkContext<unknown, never>,
  reported: Set<FileFacts>,
): void {
  for (const reference of project.referencesIn(file)) {
    const { name } = reference;
    const home = name.includes("::") && reference.kind !== "name" ? homeOf(name, project) : undefined;
    if (!home || reported.has(home.file) || functionsByName(file).has(name)) continue;
    const { paths, complete } = project.loadedBy(file.path);
    if (!complete) return;
    const isLoaded = ({ file: { path } }: Definition): boolean =>
      paths.has(path) || project.mayLoadTogether(path, file.path);
    if (definitionsOf(name, project).some(isLoaded) || mayBeThere(name, file, project)) continue;
    const shebang = readShebang(text());
    // An interpreter of a framework's own loads its libraries.
    if (shebang && !namesShell(shebang)) return;
    reported.add(home.file);
    report(reference, `'${name}' is defined in ${home.file.path}, which this script does not load.`);
  }
}

function isFault({ reference: { name }, body, entry, later }: EarlyCall, project: Project): boolean {
  if (!entry.executable || entry.role !== "script") return false;
  if (mayBeThere(name, body.file, project) || mayBeThere(name, entry, project)) return false;
  if (WELL_KNOWN_PROGRAMS.has(name) || namingOf(project).hasFileNamed(name) || project.host.isOnPath(name))
    return false;
  // A script may stand in for a program with a function of its own, which says nothing about other scripts.
  if (!later && /^[a-z\d]+$/.test(name) && homeOf(name, project)?.file.role === "script") return false;
  return (later !== undefined && stepAt(later).effect === "define") || !mayBeHook(entry, project);
}

/** The path templates of the imports that could load any file. */
const unknownTargets = memoizeWeakly((project: Project) =>
  project.files.flatMap(({ path }) =>
    project
      .resolvedImports(path)
      .filter(isUnknownFile)
      .map(({ fact }) => fact.targets),
  ),
);

/** The `${dir}/` of each such import that is `$dir/$name`. */
const hookFolders = memoizeWeakly(
  (project: Project) =>
    new Set(
      unknownTargets(project)
        .flat()
        .flatMap((target) => /^(\$\{\w+\}\/)\$\{[^/]*$/.exec(target)?.[1] ?? []),
    ),
);

/**
 * Hooks and themes have shebangs too, and a host loads them by a computed path. They import nothing, or ask
 * what is there already, or find their imports through the variable by which the host finds them.
 */
function mayBeHook({ path, names }: FileFacts, project: Project): boolean {
  if (unknownTargets(project).length === 0) return false;
  const imports = project.resolvedImports(path);
  const isInHookFolder = (target: string): boolean =>
    hookFolders(project).has(target.slice(0, target.indexOf("/") + 1));
  return (
    imports.length === 0 ||
    names.probed.some((name) => project.definitions(name).length > 0) ||
    imports.some(({ fact }) => fact.targets.some(isInHookFolder))
  );
}

function definitionsOf(name: string, project: Project): Definition[] {
  return project.definitions(name).filter(({ file }) => file.role !== "test");
}

const homes = memoizeWeakly((project: Project) =>
  memoize((name: string) => {
    const definitions = definitionsOf(name, project);
    return definitions.find(({ file }) => file.role === "library") ?? definitions[0];
  }),
);

function homeOf(name: string, project: Project): Definition | undefined {
  return homes(project)(name);
}

/** The functions that some file names with `export -f` and its kin. */
const exportedNames = memoizeWeakly(
  ({ files }: Project) =>
    new Set(files.flatMap(({ calls }) => calls.flatMap(({ name, kind }) => (kind === "name" ? name : [])))),
);

/** What a file gives to commands such as `import db`, which may well load it. */
const librariesNamedIn = memoizeWeakly(
  ({ calls }: FileFacts) =>
    new Set(calls.flatMap(({ name, args }) => (args[0] && mayLoadLibrary(name) ? args[0].name : []))),
);

/** Whether the function may reach this file in a way that no import shows. */
function mayBeThere(name: string, file: FileFacts, project: Project): boolean {
  return (
    project.isProvided(name) ||
    project.isProbed(name, file) ||
    exportedNames(project).has(name) ||
    librariesNamedIn(file).has(posix.parse(homeOf(name, project)?.file.path ?? "").name)
  );
}
