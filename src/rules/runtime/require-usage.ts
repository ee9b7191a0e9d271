import { memoizeWeakly } from "../../analysis/memo.js";
import { reachable } from "../../analysis/project/imports/graph.js";
import type { Project } from "../../analysis/project/project.js";
import { runsInSubshell } from "../../analysis/tree/scope.js";
import { scopesOf } from "../../analysis/tree/variables/scopes.js";
import { type Span, spanOf } from "../../source/span.js";
import { defineRule, type Example, type FileContext } from "../rule.js";
import { script } from "./example.js";

interface Declared extends Span {
  name: string;
  builtin: string;
  isAssociative: boolean;
  isUsedByOwnFunction: boolean;
}

const library = (line: string): Example => ({
  code: `${line}\n\nsizes::list() { echo "\${SIZES_ALL[*]}"; }`,
  filename: "lib/sizes.sh",
  files: { shop: script("sizes", "sizes::list").code },
});

export default defineRule({
  id: "runtime/require-usage",
  kind: "defect",
  summary: "What a required library declares survives the load.",
  description: `\`require\` reads a library from inside a function, so a top-level \`declare\` or \`typeset\` without \`-g\` makes a
local variable, which is gone when \`require\` returns. The same goes for the files that the library sources.

A variable that only the library's own top level uses is left alone.`,
  level: "error",
  examples: { bad: [library("declare -a SIZES_ALL=(s m l)")], good: [library("SIZES_ALL=(s m l)")] },
  check({ file, note }: FileContext<unknown, Declared>) {
    const [top, ...functions] = scopesOf(file);
    for (const write of top?.writes ?? []) {
      const { name, node, declaration: { builtin = "", flags = "" } = {} } = write;
      if (!/^(declare|typeset)$/.test(builtin) || /[gfFp]/.test(flags) || runsInSubshell(node)) continue;
      const isUsedByOwnFunction = functions.some(
        ({ reads, locals, writes, commands }) =>
          !locals.has(name) &&
          (reads.has(name) ||
            writes.some((other) => other.name === name) ||
            commands.some(({ words }) => words.some(({ text }) => text === name))),
      );
      note({ ...spanOf(write), name, builtin, isAssociative: flags.includes("A"), isUsedByOwnFunction });
    }
    return undefined;
  },
  linksOnlyNotes: true,
  link({ file, project, notes, report }) {
    if (!requiredFiles(project).has(file.path)) return;
    for (const declared of notes) {
      const { name, builtin } = declared;
      const users = [...project.filesReading(name), ...project.filesUsing(name)];
      if (!declared.isUsedByOwnFunction && users.every(({ path }) => path === file.path)) continue;
      const advice = declared.isAssociative ? `write '${builtin} -gA'` : `set it without '${builtin}'`;
      report(declared, `'${name}' vanishes when 'require' returns; ${advice}.`);
    }
  },
});

const requiredFiles = memoizeWeakly((project: Project): Set<string> => {
  const imports = project.files.flatMap(({ path }) => project.resolvedImports(path));
  const required = imports.flatMap(({ fact, paths }) => (fact.command === "require" ? paths : []));
  return reachable(required, (path) => project.importsOf(path));
});
