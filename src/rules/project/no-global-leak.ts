import { aliasesOf } from "../../analysis/project/aliases.js";
import { commandName, soleCommand } from "../../analysis/tree/commands.js";
import type { FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { functionAt } from "../../analysis/project/functions.js";
import { hasName } from "../../analysis/project/name-sets.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import { isAnnounced } from "../../analysis/intent/variable-names.js";
import { isInNamespace } from "../../analysis/project/namespaces.js";
import type { Project } from "../../analysis/project/project.js";
import { enclosingFunction, runsInSubshell } from "../../analysis/tree/scope.js";
import { isPosixShell } from "../../analysis/tree/shebang.js";
import type { Scope } from "../../analysis/tree/variables/scopes.js";
import { scopesOf, unsetIn } from "../../analysis/tree/variables/scopes.js";
import type { VariableWrite } from "../../analysis/tree/variables/writes.js";
import type { Edit } from "../../source/edit.js";
import type { FunctionDefinition } from "../../syntax/nodes.js";
import type { FileContext } from "../rule.js";
import { defineRule } from "../rule.js";
import { byFunction } from "../scores.js";

interface Leak {
  name: string;
  start: number;
  declarers: string[];
  edit: Edit | undefined;
}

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
that is declared through an alias, writes in a subshell, and \`#!/bin/sh\` files, where \`local\` is not standard.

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
  check: ({ file, options, note }: FileContext<{ allow: readonly string[] }, Leak>) => ({
    end() {
      if (isPosixShell(file.shebang) || file.script.unreadable.length > 0) return;
      const isAllowed = nameMatcher(options.allow);
      const scopes = scopesOf(file);
      const awaited = new Set(scopes.flatMap(readWithoutSetting));
      const locals = new Map(scopes.map((scope) => [scope.function, scope.locals]));
      for (const scope of scopes) {
        const fn = scope.function;
        if (!fn) continue;
        const settled = new Set(unsetIn(scope));
        // What a function sets and never reads is its result, if other code waits for one such variable.
        const results = scope.writes.filter(
          ({ name, kind }) =>
            kind === "assignment" &&
            /^_*[a-z]/.test(name) &&
            !scope.reads.has(name) &&
            !scope.locals.has(name),
        );
        if (results.some(({ name }) => awaited.has(name))) for (const { name } of results) settled.add(name);
        for (const write of scope.writes) {
          const { name } = write;
          if (write.declaration || settled.has(name) || !/^_*[a-z]/.test(name) || runsInSubshell(write.node))
            continue;
          settled.add(name);
          if (
            isAllowed(name) ||
            awaited.has(name) ||
            keepsState(write) ||
            isLocal(name, fn, locals) ||
            isAnnounced(name, fn, file)
          )
            continue;
          note({
            name,
            start: write.start,
            declarers: declarersOf(write, scope),
            edit: declaration(write, fn, file),
          });
        }
      }
    },
  }),
  link({ file, project, notes, report }) {
    for (const { name, start, declarers, edit } of notes) {
      if (declarers.some((command) => aliasesOf(project).has(command))) continue;
      const fn = functionAt(file, start);
      if (!fn || isShared(name, file, project) || isLocalToCaller(name, fn, project)) continue;
      report(
        { start, end: start + name.length },
        `'${name}' is not local to '${fn.name}', so it overwrites the caller's. Declare it with 'local'.`,
        edit && { fix: { safe: false, edits: [edit] } },
      );
    }
  },
});

function readWithoutSetting({ reads, writes }: Scope): string[] {
  const written = new Set(writes.map(({ name }) => name));
  return [...reads].filter((name) => !written.has(name));
}

function isLocal(
  name: string,
  fn: FunctionDefinition,
  locals: Map<FunctionDefinition | undefined, Set<string>>,
): boolean {
  for (let owner: FunctionDefinition | undefined = fn; owner; owner = enclosingFunction(owner)) {
    if (locals.get(owner)?.has(name) || runsInSubshell(owner)) return true;
  }
  return false;
}

/** `_depth=$((_depth + 1))` builds on what an earlier call left, under a name that keeps it from others. */
function keepsState({ name, assignment }: VariableWrite): boolean {
  if (!name.startsWith("_") || !assignment) return false;
  return assignment.append || !!assignment.value?.text.split(/\W+/).includes(name);
}

/** The commands, as in `array items`, that are given the name before it is written, and so may declare it. */
function declarersOf({ name, start }: VariableWrite, { nodes }: Scope): string[] {
  return nodes.flatMap((node) => {
    if (node.type !== "SimpleCommand" || node.end > start) return [];
    return node.words[1]?.text.split("=", 1)[0] === name ? (commandName(node) ?? []) : [];
  });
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

/** A function used all over a project has every function as a caller; the nearest ones are those it was written for. */
const MOST_CALLERS = 50;

function isLocalToCaller(name: string, fn: FunctionFact, project: Project): boolean {
  if (project.filesWithLocal(name).length === 0) return false;
  const callers = new Set(project.callersOf(fn.name));
  for (const caller of callers) {
    if (hasName(caller.locals, name)) return true;
    if (callers.size < MOST_CALLERS) for (const next of project.callersOf(caller.name)) callers.add(next);
  }
  return false;
}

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
    if (statements.some((statement) => soleCommand(statement) === node))
      return { start: node.start, end: node.start, text: "local " };
  }
  const indent = text.slice(text.lastIndexOf("\n", first.start) + 1, first.start);
  if (indent.trim()) return { start: first.start, end: first.start, text: `local ${write.name}; ` };
  // Above the comments too: a directive there belongs to the first statement.
  const start = text.indexOf("\n", fn.body.start) + 1;
  return { start, end: start, text: `${indent}local ${write.name}\n` };
}
