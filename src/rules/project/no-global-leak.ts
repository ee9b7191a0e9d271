import type { StepOf } from "../../analysis/flow/graph.js";
import { stepsByVariable, stepsOn } from "../../analysis/flow/variable-states.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import { isAnnounced } from "../../analysis/intent/variable-names.js";
import { memoize, memoizeWeakly } from "../../analysis/memo.js";
import { aliasesOf } from "../../analysis/project/aliases.js";
import { callsNaming } from "../../analysis/project/calls/calls.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import { isInNamespace } from "../../analysis/project/namespaces.js";
import type { Project } from "../../analysis/project/project.js";
import { bodiesIn, type Body, bodyAt, type Site, stepAt } from "../../analysis/summary/bodies.js";
import { callGraphOf } from "../../analysis/summary/call-graph.js";
import { localsOf, TOO_MANY_CALLERS, variablesOf } from "../../analysis/summary/variables.js";
import { soleCommand } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { isPosixShell } from "../../analysis/tree/shebang.js";
import { scopesOf } from "../../analysis/tree/variables/scopes.js";
import type { VariableWrite } from "../../analysis/tree/variables/writes.js";
import type { Edit } from "../../source/edit.js";
import type { FunctionDefinition, SimpleCommand } from "../../syntax/nodes.js";
import { byFunction } from "../scores.js";
import type { FileContext } from "../rule.js";
import { defineRule } from "../rule.js";

/** A variable that a function writes without declaring it, and that nothing in the text announces. */
interface Undeclared {
  name: string;
  start: number;
  edit: Edit | undefined;
}

const LOWER_CASE = /^_*[a-z]/;

export default defineRule({
  id: "no-global-leak",
  kind: "advice",
  summary: "A library function declares its variables with `local`.",
  description: `A variable that a function assigns without \`local\` overwrites the caller's variable of that name, and
stays behind. This rule reports the first such write of each lower-case name in a function: an assignment, a \`for\`
loop, \`read\`, \`printf -v\`, \`mapfile\`, \`getopts\` or arithmetic.

It leaves alone a variable that is evidently meant to be shared: one that is local to a caller, set at a top level or
with \`declare -g\`, in the file's namespace, named in the function's comment, or read by code that never sets it.
So are a name like \`_depth\` that builds on its earlier value or is in the namespace of a library that reads it, one
that is declared through an alias or by generated code, writes in a subshell, and \`#!/bin/sh\` files, where \`local\` is not standard.

The fix declares the variable. It is unsafe because code outside the project may rely on the leak.`,
  level: "warn",
  score: byFunction("functions keep their variables local"),
  roles: ["library"],
  fix: "unsafe",
  options: {
    allow: { type: "strings", default: [], description: "Globs of variables that are meant to be global." },
  },
  examples: {
    bad: [`db::drop() {\n  for table in "$@"; do echo "DROP TABLE $table;"; done\n}`],
    good: [
      `db::drop() {\n  local table\n  for table in "$@"; do echo "DROP TABLE $table;"; done\n}`,
      `# Count the rows, into row_count.\ndb::count() { row_count=$(wc -l <"$1"); }`,
    ],
  },
  linksOnlyNotes: true,
  check: ({ file, options, note }: FileContext<{ allow: readonly string[] }, Undeclared>) => ({
    end() {
      if (isPosixShell(file.shebang) || file.script.unreadable.length > 0) return;
      const isAllowed = nameMatcher(options.allow);
      for (const { function: fn, writes, locals, commands } of scopesOf(file)) {
        const seen = new Set([...locals, ...commands.flatMap(namesGivenToGenerator)]);
        for (const write of writes) {
          const { name, start } = write;
          if (!fn || write.declaration || seen.has(name) || !LOWER_CASE.test(name)) continue;
          seen.add(name);
          if (!isAllowed(name) && !keepsState(write) && !isAnnounced(name, fn, file))
            note({ name, start, edit: declaration(write, fn, file) });
        }
      }
    },
  }),
  link({ file, project, notes, report, reportUnchecked }) {
    for (const { name, start, edit } of notes) {
      const body = bodyAt(file, start);
      const write = stepsOn(body.graph, name, "write").find(({ subshell }) => subshell === undefined);
      if (!write || stepsOn(body.graph, name, "unset").length > 0 || isConfined(name, body)) continue;
      if (awaitedIn(file).has(name) || resultsOf(body).has(name) || isDeclaredByAlias(write, body, project))
        continue;
      const isMeant = isShared(name, file, project) || isLocalToCaller(name, body, project);
      if (isMeant === undefined) reportUnchecked(TOO_MANY_CALLERS);
      if (isMeant !== false) continue;
      report(
        { start: write.start, end: write.start + name.length },
        `'${name}' is not local to '${body.function?.name}', so it overwrites the caller's. Declare it with 'local'.`,
        edit && { fix: { safe: false, edits: [edit] } },
      );
    }
  },
});

/** The variables that some function or the top level reads, and never sets. */
const awaitedIn = memoizeWeakly((file: FileFacts): ReadonlySet<string> => {
  const awaited = new Set<string>();
  for (const { graph } of bodiesIn(file))
    for (const [name, indexes] of stepsByVariable(graph)) {
      const effects = new Set(indexes.map((index) => graph[index]?.effect));
      if (effects.has("read") && !effects.has("write") && !effects.has("declare")) awaited.add(name);
    }
  return awaited;
});

/** What a function assigns and never reads is its result, if other code waits for one such variable. */
const resultsOf = memoizeWeakly(({ file, graph }: Body): ReadonlySet<string> => {
  const unread = [...stepsByVariable(graph).keys()].filter(
    (name) =>
      LOWER_CASE.test(name) &&
      stepsOn(graph, name, "write").some(({ how }) => how === "assignment") &&
      stepsOn(graph, name, "read").length === 0 &&
      !stepsOn(graph, name, "declare").some(({ local }) => local),
  );
  return new Set(unread.some((name) => awaitedIn(file).has(name)) ? unread : []);
});

/** The step that defines each function of a file, by where the function starts. */
const definitionsIn = memoizeWeakly((file: FileFacts): ReadonlyMap<number, Site> => {
  const found = new Map<number, Site>();
  for (const body of bodiesIn(file))
    body.graph.forEach(
      ({ effect, start }, index) => effect === "define" && found.set(start, { body, index }),
    );
  return found;
});

/** The function is defined in a subshell, or inside a function that has the local. */
function isConfined(name: string, body: Body): boolean {
  const site = body.function && definitionsIn(body.file).get(body.function.start);
  if (!site) return false;
  return stepAt(site).subshell !== undefined || localsOf(site.body).has(name) || isConfined(name, site.body);
}

/** `_depth=$((_depth + 1))` builds on what an earlier call left, under a name that keeps it from others. */
function keepsState({ name, assignment }: VariableWrite): boolean {
  if (!name.startsWith("_") || !assignment) return false;
  return assignment.append || !!assignment.value?.text.split(/\W+/).includes(name);
}

/** The words in `$(parse "name | …")`, a command whose output is run and may declare them. */
function namesGivenToGenerator({ words: [first] }: SimpleCommand): string[] {
  return first?.parts[0]?.type === "CommandSubstitution" ? first.text.split(/\W+/) : [];
}

/** An alias is given the name before it is written, as in `array items`. */
function isDeclaredByAlias({ name, start }: StepOf<"write">, body: Body, project: Project): boolean {
  const aliases = aliasesOf(project);
  return callsNaming(body.file, name).some(
    (call) => aliases.has(call.name) && call.start < start && bodyAt(body.file, call.start) === body,
  );
}

function isShared(name: string, file: FileFacts, project: Project): boolean {
  const { providedVariables, implicitVariables } = project.idioms;
  if (nameMatcher(providedVariables)(name) || nameMatcher(implicitVariables)(name)) return true;
  const isNear = (other: FileFacts): boolean =>
    other.role === "library" || (other.role === "script" && project.mayLoadTogether(other.path, file.path));
  if (project.filesDeclaring(name).some(isNear)) return true;
  const isOwner = ({ role, path }: FileFacts): boolean =>
    role === "library" &&
    name.startsWith("_") &&
    isInNamespace(name, path, { separator: "_", prefix: undefined });
  if (project.filesReading(name).some(isOwner)) return true;
  const setters = new Set(project.filesAssigning(name));
  return project
    .filesReading(name)
    .some(
      (reader) => !setters.has(reader) && (isNear(reader) || project.mayLoadTogether(reader.path, file.path)),
    );
}

/** Undefined if the search was cut short. */
function isLocalToCaller(name: string, body: Body, project: Project): boolean | undefined {
  if (project.filesWithLocal(name).length === 0) return false;
  const [first = -1] = stepsByVariable(body.graph).get(name) ?? [];
  // From a subshell no result comes back, though a value can go in.
  const takesValue = body.graph[first]?.effect === "read";
  const { maySearchOn, hiddenCallersOf } = variablesOf(project);
  const isOwner = (caller: Body): boolean => localsOf(caller).has(name);
  const reached = new Set([body]);
  for (const callee of reached) {
    if (!maySearchOn(reached.size)) return undefined;
    const { all, inOwnShell } = callingBodies(project)(callee);
    const hidden = hiddenCallersOf(callee);
    if (hidden.some(isOwner)) return true;
    // A wrapper's callers are everyone, and only the one that handed this function over counts.
    for (const caller of all.length === 0 ? hidden : takesValue ? all : inOwnShell) {
      if (reached.has(caller) || !caller.function) continue;
      if (isOwner(caller)) return true;
      reached.add(caller);
    }
  }
  return false;
}

const callingBodies = memoizeWeakly((project: Project) =>
  memoize((callee: Body) => {
    const sites = callGraphOf(project).callersOf(callee);
    const bodiesOf = (some: readonly Site[]): Body[] => [...new Set(some.map(({ body }) => body))];
    return {
      all: bodiesOf(sites),
      inOwnShell: bodiesOf(sites.filter((site) => stepAt(site).subshell === undefined)),
    };
  }),
);

function declaration(write: VariableWrite, fn: FunctionDefinition, { text }: ParsedFile): Edit | undefined {
  const statements = fn.body.type === "BraceGroup" ? fn.body.body.statements : [];
  const [first] = statements;
  if (!first) return undefined;
  const { assignment, node } = write;
  // `local x=$(…)` would hide the command's status.
  const isPlain =
    assignment &&
    !assignment.append &&
    !assignment.subscript &&
    !/\$\(|`/.test(text.slice(node.start, node.end));
  if (isPlain && node.start === assignment.start && node.end === assignment.end) {
    const statement = node.parent?.parent;
    if (
      statement?.type === "AndOrList" &&
      statement.parent === first.parent &&
      soleCommand(statement) === node
    )
      return { start: node.start, end: node.start, text: "local " };
  }
  const indent = text.slice(text.lastIndexOf("\n", first.start) + 1, first.start);
  if (indent.trim()) return { start: first.start, end: first.start, text: `local ${write.name}; ` };
  // Above the comments too: a directive there belongs to the first statement.
  const start = text.indexOf("\n", fn.body.start) + 1;
  return { start, end: start, text: `${indent}local ${write.name}\n` };
}
