import type { FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import { reaches } from "../../analysis/project/imports/graph.js";
import { addTo, lazy, memoize, memoizeWeakly } from "../../analysis/memo.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import type { Project } from "../../analysis/project/project.js";
import type { Requirement, UsageComment } from "../../analysis/usage/model.js";
import type { Edit } from "../../source/edit.js";
import { contains } from "../../source/span.js";
import type { ReportDetails } from "../rule.js";
import { defineRule } from "../rule.js";

const WORD = /[\w:.@-]*\w\??/g;
const EMPTY_LIST = /(?<=Requires:)[ \t]*-?[ \t]*$/im;

const others = "db::open() { :; }\ndb::close() { :; }\n";

export default defineRule({
  id: "requires-complete",
  kind: "convention",
  summary: "A `Requires:` comment lists exactly the project's functions that its function uses.",
  description: `For projects that copy functions out by their \`Requires:\` comments. It reports a function of the project
that is called and not listed, and one that is listed and never used, directly or through another function.
Programs, builtins and functions without such a comment are left alone.

The fix adds or removes the names.`,
  level: "off",
  fix: "safe",
  options: {
    ignore: { type: "strings", default: [], description: "Globs of functions that may be listed or not." },
  },
  examples: {
    bad: [
      `${others}\n# Requires: db::open\ndb::check() { db::open && db::close; }`,
      `${others}\n# Requires: db::open db::close\ndb::check() { db::open; }`,
    ],
    good: [`${others}\n# Requires: db::open db::close\ndb::check() { db::open && db::close; }`],
  },
  link({ file, text, project, options, report }) {
    if (file.partial) return;
    const isIgnored = nameMatcher(options.ignore);
    const calleesOf = memoize((name: string) => calleesOfName(name, file, project));
    for (const fn of file.functions) {
      const { usage } = fn;
      if (!usage?.requires) continue;
      // A `Requires:` line that is a sentence lists nothing, and was never meant to.
      if (usage.requires.length === 0 && !EMPTY_LIST.test(text().slice(usage.start, usage.end))) continue;
      const listed = new Set(usage.requires.map(({ name }) => name));
      const callees = calleesIn(project)(file).get(fn) ?? [];
      const missing = [...new Set(callees)].filter((name) => !listed.has(name) && !isIgnored(name));
      if (missing.length > 0) {
        const names = missing.map((name) => `'${name}'`).join(", ");
        const message = `'${fn.name}' calls ${names}, which its 'Requires:' comment does not list.`;
        report(fn.nameSpan, message, safely(addition(missing, usage, text())));
      }

      const words = lazy(() => new Set(text().slice(fn.start, fn.end).match(WORD)));
      for (const requirement of usage.requires) {
        const { name } = requirement;
        if (callees.includes(name) || isIgnored(name) || project.resolve(name, file).length === 0) continue;
        if (
          words().has(name) ||
          words().has(`-${name}`) ||
          mayBuild(fn, name, project) ||
          reaches([fn.name], calleesOf, (callee) => callee === name)
        )
          continue;
        const message = `'${fn.name}' never uses '${name}'. Remove it from 'Requires:'.`;
        report(requirement, message, safely(removal(requirement, text())));
      }
    }
  },
});

/** For each function of a file, the project's other functions that it calls. */
const calleesIn = memoizeWeakly((project: Project) =>
  memoize((file: FileFacts) => {
    const callees = new Map<FunctionFact, string[]>();
    for (const { name, kind, caller } of project.referencesIn(file)) {
      if (!caller || kind === "name" || name === caller.name) continue;
      const isOutside = project
        .resolve(name, file)
        .some((found) => found.file !== file || !contains(caller, found.function));
      if (isOutside) addTo(callees, caller, name);
    }
    return callees;
  }),
);

function calleesOfName(name: string, from: FileFacts, project: Project): string[] {
  return project
    .resolve(name, from)
    .flatMap(({ file, function: fn }) => [
      ...(calleesIn(project)(file).get(fn) ?? []),
      ...(fn.usesOwnName ? [`_${fn.name}`] : []),
    ]);
}

function mayBuild(fn: FunctionFact, name: string, project: Project): boolean {
  // A function that hands over to its own `__name` lists what that one needs, by ways that need not show.
  if (fn.usesOwnName && project.definitions(`__${fn.name}`).length > 0) return true;
  if (fn.usesOwnName && (name.includes(fn.name) || fn.name.includes(name))) return true;
  return project.computedNames(name).some(({ glob }) => /[a-z]{2}/i.test(glob));
}

function safely(edit: Edit | undefined): ReportDetails {
  return edit ? { fix: { safe: true, edits: [edit] } } : {};
}

/** It rewrites the last name as well, so that it cannot be applied together with that name's removal. */
function addition(names: string[], usage: UsageComment, text: string): Edit | undefined {
  const last = usage.requires?.at(-1);
  if (last) {
    if (!isBare(last, text)) return undefined;
    const before = text.slice(text.lastIndexOf("\n", last.start), last.start);
    const isItem = /^\s*#+\s*(([-*+]|\d+[.)])\s+)?$/.test(before);
    const separator = isItem ? before : before.includes(",") ? ", " : " ";
    return { start: last.start, end: last.end, text: [last.name, ...names].join(separator) };
  }
  const empty = EMPTY_LIST.exec(text.slice(usage.start, usage.end));
  if (!empty) return undefined;
  const start = usage.start + empty.index;
  return { start, end: start + empty[0].length, text: ` ${names.join(" ")}` };
}

function removal(requirement: Requirement, text: string): Edit | undefined {
  if (!isBare(requirement, text)) return undefined;
  const { start, end } = requirement;
  const lineEnd = text.indexOf("\n", end);
  const rest = text.slice(end, lineEnd);
  const after = /^[ \t,]*/.exec(rest)?.[0] ?? "";
  if (after.length < rest.length) return { start, end: end + after.length, text: "" };
  const before = text.slice(text.lastIndexOf("\n", start), start);
  if (/(:|#)\s*$/.test(before)) return { start, end, text: "-" };
  return { start: start - (/[ \t,]*$/.exec(before)?.[0].length ?? 0), end, text: "" };
}

/** With no backticks, version or remark attached, which an edit would have to keep with the name. */
function isBare({ start, end }: Requirement, text: string): boolean {
  return /[\s,:]/.test(text.charAt(start - 1)) && /^(?:\n|[ \t,]+[\n\w@])/.test(text.slice(end, end + 80));
}
