import { posix } from "node:path";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { setsUpInteractiveShell } from "../../analysis/intent/interactive.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { hasName, repeated } from "../../analysis/project/name-sets.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import { mentionsDeprecation } from "../../analysis/intent/prose.js";
import { configuresProgram, isNamedByTools } from "../../analysis/intent/variable-names.js";
import type { Naming } from "../../analysis/project/namespaces.js";
import {
  isInNamespace,
  NAMESPACE_OPTIONS,
  namespaceOf,
  SEPARATOR_OPTION,
} from "../../analysis/project/namespaces.js";
import type { Project } from "../../analysis/project/project.js";
import { runsInSubshell } from "../../analysis/tree/scope.js";
import { commentsEndingAt } from "../../analysis/usage/block.js";
import { scopesOf, unsetIn } from "../../analysis/tree/variables/scopes.js";
import { isStandardVariable } from "../../analysis/tree/variables/well-known.js";
import type { VariableWrite } from "../../analysis/tree/variables/writes.js";
import type { OptionValues } from "../options.js";
import type { FileContext } from "../rule.js";
import { defineRule } from "../rule.js";

const OPTIONS = { separator: { ...SEPARATOR_OPTION, default: "_" }, ...NAMESPACE_OPTIONS } as const;

type Options = OptionValues<typeof OPTIONS>;
type UnprefixedVariable = [name: string, start: number];

export default defineRule({
  id: "variable-namespace",
  kind: "convention",
  summary: "A library's global variables start with its name.",
  description: `Every file that a program loads shares one set of global variables, so those of \`text.sh\` start with
\`TEXT_\`. The rule looks at variables set at the top level, exported with a value, or declared with \`declare -g\`.

As with functions, leading underscores, letter case, a plural and the folder's name are accepted. So are the
initials of a name of several words, a prefix like \`__acme_\` that several libraries use, and a
namespace that the functions of several libraries share, or that a program of the project is named after.
It leaves alone variables whose names are not the
library's to choose, such as \`PATH\`, \`IFS\`, \`LC_ALL\` and an exported \`GIT_DIR\`, another library's settings, names marked as deprecated, and
those it unsets again. Unless \`prefix\` is set, it also leaves alone the themes, plugins and start-up files of an
interactive shell, whose variables are settings that the user and the plugin manager know by name.`,
  level: "warn",
  score: {
    says: "globals are in their namespace",
    tally: ({ path, variables }, findings, options) => ({
      kept: variables.declared.filter((name) => belongsTo(name, path, namingFor(options))).length,
      broken: findings.length,
    }),
  },
  roles: ["library"],
  options: OPTIONS,
  examples: {
    bad: ["TIMEOUT=30\ndb::open() { :; }", "db::open() { export CONNECTION=$1; }"],
    good: ["DB_TIMEOUT=30\ndb::open() { :; }", "export LC_ALL=C\ndb::open() { :; }"],
  },
  check: ({ file, options, note }: FileContext<Options, UnprefixedVariable>) => ({
    end() {
      if (!options.prefix && setsUpInteractiveShell(file)) return;
      const isAllowed = nameMatcher(options.allow);
      const scopes = scopesOf(file);
      const settled = new Set(scopes.slice(0, 1).flatMap(unsetIn));
      const exported = new Set(
        scopes.flatMap(({ writes }) =>
          writes.flatMap((write) => (write.declaration?.exported ? write.name : [])),
        ),
      );
      for (const scope of scopes) {
        for (const write of scope.writes) {
          const { name } = write;
          if (settled.has(name) || scope.locals.has(name) || runsInSubshell(write.node)) continue;
          if (!introduces(write, scope.function !== undefined)) continue;
          settled.add(name);
          if (isStandardVariable(name) || (exported.has(name) && configuresProgram(name)) || isAllowed(name))
            continue;
          if (isNamedByTools(name) || isKeptForCompatibility(write, file)) continue;
          // With a last word added, so that the namespace alone, as `DB` in db.sh, passes too.
          const naming = namingFor(options);
          if (!belongsTo(`${name}${naming.separator}x`, file.path, naming)) note([name, write.start]);
        }
      }
    },
  }),
  link({ file, project, options, notes, report }) {
    const { providedVariables, implicitVariables } = project.idioms;
    const prefix = namespaceOf(file.path, options).toUpperCase() + namingFor(options).separator;
    for (const [name, start] of notes) {
      if (nameMatcher(providedVariables)(name) || nameMatcher(implicitVariables)(name)) continue;
      if (isSettingOfOther(name, file, project, namingFor(options))) continue;
      const [, underscores = "", bare = ""] = /^(_*)(.*)/.exec(name) ?? [];
      if (!options.prefix && sharedNamespaces(project).has(firstWord(name))) continue;
      if (!options.prefix && reservedPrefixes(project).has(privatePrefix(name) ?? "")) continue;
      report(
        { start, end: start + name.length },
        `'${name}' is global but not in this library's namespace. Name it '${underscores}${prefix}${bare.toUpperCase()}'.`,
      );
    }
  },
});

/** A version number at the end of the file's name may be left out, `UNIT_COLOR` in unit2.sh, and initials do for several words. */
function belongsTo(name: string, path: string, naming: Naming): boolean {
  const unversioned = path.replace(/(?<=[a-z]{3})\d+(?=(\.(ba)?sh)?$)/i, "");
  if (isInNamespace(name, path, naming) || isInNamespace(name, unversioned, naming)) return true;
  const words = namespaceOf(path, { prefix: undefined }).toLowerCase().split("_");
  return (
    !naming.prefix && words.length > 1 && firstWord(name) === words.map((word) => word.charAt(0)).join("")
  );
}

/** An old name that is kept for its users cannot be changed. */
function isKeptForCompatibility({ start }: VariableWrite, file: ParsedFile): boolean {
  return commentsEndingAt(file.lines.lineAt(start) - 1, file).some(({ text }) => mentionsDeprecation(text));
}

/** `::` and `.` cannot stand in a variable's name. */
function namingFor({ separator, prefix }: Options): Naming {
  return { separator: separator === "__" ? "__" : "_", prefix };
}

/** A bare `export NAME`, and `NAME+=…`, work on someone else's variable. */
function introduces({ declaration, assignment }: VariableWrite, inFunction: boolean): boolean {
  if (assignment?.append || (declaration?.builtin === "export" && !assignment)) return false;
  return !inFunction || declaration !== undefined;
}

/** Whether the file only configures another, which reads the variable and has named it. */
function isSettingOfOther(name: string, file: FileFacts, project: Project, naming: Naming): boolean {
  return project.filesReading(name).some((reader) => {
    if (reader === file) return false;
    const isAwaited = !hasName(file.variables.read, name) && !project.filesAssigning(name).includes(reader);
    if (isAwaited && project.importsOf(file.path).includes(reader.path)) return true;
    if (reader.role !== "library") return false;
    if (belongsTo(name, reader.path, naming)) return true;
    return hasName(reader.variables.declared, name) && !hasName(file.variables.read, name);
  });
}

function firstWord(name: string): string {
  return /^_*([^_:]*)/.exec(name)?.[1]?.toLowerCase() ?? "";
}

function privatePrefix(name: string): string | undefined {
  return /^_+[A-Za-z\d]+_+(?=.)/.exec(name)?.[0];
}

/** `__acme__`, where several libraries start their own variables with it. */
const reservedPrefixes = memoizeWeakly(({ files }: Project): Set<string> => {
  const libraries = files.filter(({ role }) => role === "library");
  const names = libraries.map(({ variables }) => variables.declared);
  // One variable that two libraries declare is a clash, and no convention.
  const clashing = repeated(names);
  return repeated(
    names.map((own) => own.flatMap((name) => (clashing.has(name) ? [] : (privatePrefix(name) ?? [])))),
  );
});

/** `acme`, where several libraries define `acme::…` functions, or any defines `acme_…` ones beside a program called `acme`. */
const sharedNamespaces = memoizeWeakly((project: Project): Set<string> => {
  const programs = new Set(
    project.files.flatMap(({ role, path }) =>
      role === "script" ? posix.parse(path).name.toLowerCase() : [],
    ),
  );
  const libraries = project.files.filter(({ role }) => role === "library");
  const shared = repeated(
    libraries.map(({ functions }) =>
      functions.flatMap(({ name }) => /^_*([^:]+)::/.exec(name)?.[1]?.toLowerCase() ?? []),
    ),
  );
  for (const { functions } of libraries)
    for (const { name } of functions) if (programs.has(firstWord(name))) shared.add(firstWord(name));
  return shared;
});
