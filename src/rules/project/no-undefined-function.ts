import { memoize, memoizeWeakly } from "../../analysis/memo.js";
import { callsNaming } from "../../analysis/project/calls/calls.js";
import type { Definition, FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import { functionAt, functionsByName } from "../../analysis/project/functions.js";
import { namingOf } from "../../analysis/project/linking/naming.js";
import type { Reference } from "../../analysis/project/linking/references.js";
import {
  differsByWord,
  hasSameLetters,
  isNamedAfter,
  isRewordingOf,
  isTypoOf,
  looksLikeFunction,
  misspeltBuiltin,
  mostEditsOfTypo,
  splitBuiltin,
} from "../../analysis/intent/misspellings.js";
import { hasName } from "../../analysis/project/name-sets.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import { didYouMean, editDistance } from "../../analysis/intent/nearest.js";

import type { Project } from "../../analysis/project/project.js";
import { defineRule } from "../rule.js";

export default defineRule({
  id: "no-undefined-function",
  kind: "defect",
  summary: "A function that is called is defined.",
  description: `Bash finds out that a command does not exist only when it gets there, which for an error path may be
months later. This rule looks at calls, aliases, traps, \`complete -F\` and the commands given to wrappers.

A name that nothing defines may be a program that is not installed here, so it is reported only if it is

- in a namespace that the project defines, such as \`db::\`;
- a slip for a builtin, a keyword or a function of the project or its framework;
- used by one file, and made of the words of a function of the project: in another order, with one more or fewer,
  without its leading \`_\`, or under a namespace that nothing else has; or
- named like a family of the project's functions, such as \`list_…\` or \`app::…\`, where nothing is loaded from outside.
  A file that calls three or more unknown functions is taken for another program's plugin, which gets them from its host.

It leaves alone names that the project tests for with \`command -v\`, \`type\` or \`declare -F\`, names made by
\`eval\` or \`alias\`, and those in the \`knownCommands\` setting.`,
  level: "error",
  options: {
    ignore: { type: "strings", default: [], description: "Globs of names that are never reported." },
  },
  examples: {
    bad: [
      `db::open() { [ -f "$1" ] || retrun 1; }`,
      `db::open() { :; }\ndb::query() { db::connect "$1"; }`,
      `clear-query-cache() { :; }\ndb::reset() { query-cache-clear; }`,
    ],
    good: [
      `db::open() { [ -f "$1" ] || return 1; }`,
      `db::deploy() { helm upgrade db ./chart; }`,
      `db::open() { if declare -F db::hook >/dev/null; then db::hook; fi; }`,
    ],
  },
  link({ file, project, options, report }) {
    const isIgnored = nameMatcher(options.ignore);
    for (const reference of project.referencesToUnknown(file)) {
      const { name } = reference;
      const message =
        reference.kind === "name" || namingOf(project).hasFileNamed(name)
          ? undefined
          : messageFor(reference, file, project);
      if (message && !isIgnored(name) && !mayExist(name, file, project)) report(reference, message);
    }
  },
});

function messageFor(reference: Reference, file: FileFacts, project: Project): string | undefined {
  const { name } = reference;
  const builtin = splitBuiltin(reference) ?? misspeltBuiltin(name);
  if (builtin) return `'${name}' is not a command.${didYouMean(builtin)}`;

  const swapped = swappedLetters(reference, file, project) ?? wrappedNamesake(reference, file, project);
  if (swapped) return `'${name}' is not defined.${didYouMean(swapped)}`;

  if (name.length < 5 && !/[_.:]/.test(name)) return undefined;
  const naming = namingOf(project);
  // The search for a mere suggestion goes further, so it waits until there is a finding.
  const nearest =
    naming.within(mostEditsOfTypo(name), name).length > 0 ? naming.nearestFunction(name) : undefined;
  const isSlip =
    nearest !== undefined &&
    nearest !== reference.caller?.name &&
    isTypoOf(name, nearest) &&
    !(mayBeCompletionHelper(name, file) && hasHost(project)(file)) &&
    project.resolve(nearest, file).length > 0 &&
    (looksLikeFunction(name) || (reference.kind === "command" && !reference.via));
  const qualified = looksLikeFunction(name) ? naming.withNamespace(name) : undefined;
  const provided = isSlip || !isCompound(name) ? undefined : naming.nearestProvided(name);
  if (provided) return `'${name}' is not defined.${didYouMean(provided)}`;
  const isOwn = isSlip || naming.ownedNamespace(name) !== undefined || ownsRoot(name, project);
  const reworded = isSlip ? undefined : rewordedFunction(reference, file, project);
  const fits = qualified || naming.fitsPattern(name) || naming.shareOfRoot(name) >= 2;
  if (!isOwn && !reworded && !(fits && !mayComeFromOutside(name, file, project))) return undefined;
  return `'${name}' is not defined.${didYouMean(reworded ?? naming.nearestFunction(name) ?? qualified) || " Define it, or list it in 'knownCommands'."}`;
}

/** Long, and built of several words as the names of functions and methods are. */
function isCompound(name: string): boolean {
  return name.length >= 6 && (looksLikeFunction(name) || /\w\.[a-z]/i.test(name));
}

/** The name's first namespace is so plainly the project's that no outsider would add to it. */
function ownsRoot(name: string, project: Project): boolean {
  return namingOf(project).shareOfRoot(name) >= 10 && project.filesUsing(name).length === 1;
}

/** The function that was meant, going by the words of the name. */
function rewordedFunction({ name }: Reference, file: FileFacts, project: Project): string | undefined {
  if (project.filesUsing(name).length > 1 || mayBeCompletionHelper(name, file)) return undefined;
  const naming = namingOf(project);
  const { same, near } = naming.withWordsOf(name);
  // Code from outside may well share two words with the project's, as `log_end_msg` does with `log_msg`.
  const hasOutsiders = project.mayLoadOutsider(file.path) || hasHost(project)(file);
  const fewest = hasOutsiders ? 3 : 2;
  const candidates = [
    ...same.filter((fn) => isRewordingOf(name, fn, fewest)),
    // The project may have its own copy of an outsider's function, under a prefix.
    ...near.filter((fn) => differsByWord(name, fn, fewest) && !(hasOutsiders && fn.endsWith(name))),
    ...naming.movedTo(name),
  ];
  // A function that runs or completes a program is named after it.
  const callers = callersIn(file)(name);
  const completes = (definition: Definition): boolean =>
    hasName(definition.file.variables.assigned, "COMPREPLY") && definition.function.name === `_${name}`;
  if (candidates.some((fn) => callers.has(fn) || project.definitions(fn).some(completes))) return undefined;
  return candidates.find((fn) => project.resolve(fn, file).length > 0);
}

const callersIn = memoizeWeakly((file: FileFacts) =>
  memoize(
    (name: string) => new Set(callsNaming(file, name).map(({ start }) => functionAt(file, start)?.name)),
  ),
);

/** The functions of this file that have one letter changed, or two swapped. */
function lookalikes(name: string, file: FileFacts, project: Project): FunctionFact[] {
  return namingOf(project)
    .within(1, name)
    .filter((other) => other.length === name.length && editDistance(name, other) === 1)
    .flatMap((other) => functionsByName(file).get(other) ?? []);
}

/** `mian`, in a script whose `main` nothing else refers to. */
function swappedLetters({ name, via }: Reference, file: FileFacts, project: Project): string | undefined {
  if (name.length < 4 || via || file.role !== "script") return undefined;
  return lookalikes(name, file, project).find(
    (fn) => hasSameLetters(name, fn.name) && !project.isUsed({ file, function: fn }),
  )?.name;
}

/** `atag`, in an `arctan` that is named after the file's `atan`. Any program may be near a short name, so nearness is not enough. */
function wrappedNamesake(
  { name, via, caller }: Reference,
  file: FileFacts,
  project: Project,
): string | undefined {
  if (!caller || via || name.length < 4 || isNamedAfter(caller.name, name)) return undefined;
  return lookalikes(name, file, project).find((fn) => isNamedAfter(caller.name, fn.name))?.name;
}

/** Mistakes are seldom repeated in this many files. */
const WIDELY_USED = 4;

/** Completion functions build on those that the user's shell has loaded. */
function mayBeCompletionHelper(name: string, file: FileFacts): boolean {
  return hasName(file.variables.assigned, "COMPREPLY") && name.startsWith("_");
}

function mayComeFromOutside(name: string, file: FileFacts, project: Project): boolean {
  return (
    mayBeCompletionHelper(name, file) ||
    project.filesUsing(name).length >= WIDELY_USED ||
    project.mayLoadOutsider(file.path) ||
    project.filesUsing(name).some(hasHost(project))
  );
}

/** Mistakes come singly, so this many unknown functions in one file are somebody's interface. */
const HOST_FUNCTIONS = 3;

/** Whether a file seems to be a hook or a plugin of some other program, which defines functions for it. */
const hasHost = memoizeWeakly((project: Project) =>
  memoize((file: FileFacts): boolean => {
    const naming = namingOf(project);
    const called = project
      .referencesToUnknown(file)
      .flatMap(({ name, kind }) => (kind === "name" ? [] : name));
    const foreign = [...new Set(called)].filter(
      (name) =>
        looksLikeFunction(name) &&
        naming.ownedNamespace(name) === undefined &&
        naming.within(1, name).length === 0 &&
        !naming.hasFileNamed(name) &&
        !mayExist(name, file, project),
    );
    return foreign.length >= HOST_FUNCTIONS;
  }),
);

/** `saved_open`, where `open` is a function and the bare prefix `saved_` is handed around: a copy made at run time. */
function isCopy(name: string, project: Project): boolean {
  return Array.from(name.matchAll(/(?<=\w\w)_+/g), (found) => found.index + found[0].length).some(
    (at) =>
      project.definitions(name.slice(at)).length > 0 && project.filesUsing(name.slice(0, at)).length > 0,
  );
}

function mayExist(name: string, file: FileFacts, project: Project): boolean {
  return (
    project.isProbed(name, file) ||
    isCopy(name, project) ||
    project.mayBeHidden(name) ||
    project.host.isOnPath(name)
  );
}
