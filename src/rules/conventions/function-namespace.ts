import { isCalledByName } from "../../analysis/intent/command-names.js";
import { functionsNamedBy } from "../../analysis/project/calls/builtins.js";
import { argumentsOf, BUILTINS, builtinCall, commandName } from "../../analysis/tree/commands.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import {
  isInNamespace,
  NAMESPACE_OPTIONS,
  namespaceOf,
  type Naming,
  SEPARATOR_OPTION,
} from "../../analysis/project/namespaces.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { isPosixShell } from "../../analysis/tree/shebang.js";
import { usageOf } from "../../analysis/usage/index.js";
import { type Span, spanOf } from "../../source/span.js";
import type { FunctionDefinition } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import type { OptionValues } from "../options.js";
import { defineRule, type FileContext } from "../rule.js";
import { outermostFunctions } from "../scores.js";

const specs = { separator: { ...SEPARATOR_OPTION, default: "::" }, ...NAMESPACE_OPTIONS } as const;

interface Outlier {
  name: string;
  where: Span;
  newName: string;
}

export default defineRule({
  id: "function-namespace",
  kind: "convention",
  summary: "A library's functions are named after its file: `text::trim` in text.sh.",
  description: `Bash has one table of functions, and a later definition replaces an earlier one in silence. A namespace
keeps two libraries apart and tells a reader which file to open.

The match is lenient. Leading underscores, letter case, \`-\` or \`_\` and a plural make no difference; the file's name
may be any part of a longer namespace (\`acme::text::trim\`, \`acme::text.trim\`); and the files of one folder may
share its name, even \`lib::\` in lib/. The rule leaves alone nested functions, functions that a framework or bash itself calls by name,
wrappers that must keep the name of a builtin or program, deprecated names, completion functions named like
\`_command\`, and \`#!/bin/sh\` files, where \`::\` is not legal.

The fix renames the function and every reference to it in the project. It is unsafe, because callers outside the
project break. There is none if the new name is taken or the old one is also built at run time.`,
  level: "error",
  score: {
    says: "functions are in their namespace",
    tally: (file, findings, options) => ({
      kept: outermostFunctions(file).filter(({ name }) => isInNamespace(name, file.path, options)).length,
      broken: findings.length,
    }),
  },
  roles: ["library"],
  fix: "unsafe",
  options: specs,
  examples: {
    bad: [`open() {\n  sqlite3 "$1" .tables\n}`],
    good: [
      `db::open() {\n  sqlite3 "$1" .tables\n}`,
      { code: `acme_open() {\n  sqlite3 "$1" .tables\n}`, options: { prefix: "acme", separator: "_" } },
    ],
  },
  check({ file, options, note }: FileContext<OptionValues<typeof specs>, Outlier>) {
    if (isPosixShell(file.shebang) && !options.separator.startsWith("_")) return undefined;
    const isAllowed = nameMatcher(options.allow);
    const outliers: FunctionDefinition[] = [];
    const completers = new Set<string>();
    let model: string | undefined;
    return {
      FunctionDefinition(fn) {
        const name = fn.name.text;
        if (enclosingFunction(fn) || isAllowed(name)) return;
        if (isInNamespace(name, file.path, options)) model ??= leadOf(name, file.path, options);
        else if (!mustKeepName(fn) && usageOf(fn, file)?.deprecated === undefined) outliers.push(fn);
      },
      SimpleCommand(command) {
        if (commandName(command) !== "complete") return;
        for (const { name } of functionsNamedBy("complete", argumentsOf(command))) completers.add(name);
      },
      end() {
        const namespace = namespaceOf(file.path, options);
        if (namespace === "") return;
        for (const { name } of outliers) {
          if (name.text.startsWith("_") && completers.has(name.text)) continue;
          const newName = renamed(name.text, model ?? namespace + options.separator, namespace, options);
          note({ name: name.text, where: spanOf(name), newName });
        }
      },
    };
  },
  linksOnlyNotes: true,
  link({ notes, project, report }) {
    const isImplicit = nameMatcher(project.idioms.implicitFunctions);
    const claimed = new Set<string>();
    for (const { name, where, newName } of notes) {
      if (isImplicit(name)) continue;
      const isTaken = project.definitions(newName).length > 0;
      const edits =
        isTaken || claimed.has(newName)
          ? { declined: `'${newName}' is taken` }
          : project.renameEdits(name, newName);
      claimed.add(newName);
      const advice = isTaken ? `rename it ('${newName}' is taken)` : `name it '${newName}'`;
      report(
        where,
        `'${name}' is outside this file's namespace; ${advice}.`,
        "declined" in edits ? { whyNoRename: edits.declined } : { fix: { safe: false, edits } },
      );
    }
  },
});

/** `cd() { builtin cd "$@"; }` and `git() { command git "$@"; }` work only under those names. */
function mustKeepName(fn: FunctionDefinition): boolean {
  const name = fn.name.text;
  if (isCalledByName(name)) return true;
  let wraps = false;
  walk(fn.body, {
    SimpleCommand(command) {
      const via = commandName(command);
      if (via === "command" || (via === "builtin" && BUILTINS.has(name)))
        wraps ||= builtinCall(command)?.name === name;
    },
  });
  return wraps;
}

/** `acme::text.` for `acme::text.trim`: the way that this file writes its namespace. */
function leadOf(name: string, path: string, naming: Naming): string | undefined {
  const bare = name.replace(/^_+/, "");
  const ends = bare.matchAll(naming.separator.startsWith("_") ? /_+/g : /::|\./g);
  return Array.from(ends, (found) => bare.slice(0, found.index + found[0].length)).find((lead) =>
    isInNamespace(`${lead}x`, path, naming),
  );
}

/** Keeps the leading underscores, and drops a namespace that is wrong or only misspelt, as in `text_trim`. */
function renamed(name: string, lead: string, namespace: string, { prefix }: Naming): string {
  const bare = name.replace(/^_+(?=.)/, "");
  const own = bare.toLowerCase().replaceAll("-", "_").startsWith(namespace.toLowerCase())
    ? /^(?:__?|[-.]|::?)(.+)/.exec(bare.slice(namespace.length))?.[1]
    : undefined;
  const rest = own ?? (prefix ? bare : bare.replace(/^.*::(?=.)/, ""));
  // A prefix such as `_comp` brings an underscore of its own.
  const underscores = name.length - bare.length - lead.search(/[^_]|$/);
  return "_".repeat(Math.max(0, underscores)) + lead + rest;
}
