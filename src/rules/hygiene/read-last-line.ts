import { builtinOptions } from "../../analysis/tree/builtin-options.js";
import { builtinCall, commandName, soleCommand } from "../../analysis/tree/commands.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { hasName } from "../../analysis/project/name-sets.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { nextStatement } from "../../analysis/tree/statements.js";
import { seemsToMakeTemporary } from "../../analysis/intent/cleanup.js";
import { isSystemFile, looksLikePipeOrCache } from "../../analysis/intent/paths.js";
import { scopesOf } from "../../analysis/tree/variables/scopes.js";
import { flatParts, literalValue, soleExpansion } from "../../analysis/tree/words.js";
import { pathKeys, writtenPathKeys } from "../../analysis/intent/written-files.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Node, Redirect, Script, SimpleCommand, While, Word } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { defineRule, type FileContext } from "../rule.js";
import { byFile } from "../scores.js";

type Note =
  | { kind: "loop"; where: Span; test: string; fixable: boolean; keys: string[] }
  | { kind: "written"; keys: string[] };

export default defineRule({
  id: "read-last-line",
  kind: "advice",
  summary: "A loop that reads a file also handles a last line that has no newline.",
  description: `\`read\` fails at the end of a file even when it has just filled its variable, so the loop skips a
last line that does not end in a newline. Many editors and programs write such files.

Left alone: pipes, process substitutions, here-strings and here-documents; \`read\` with \`-d\`, \`-n\`, \`-N\`
or \`-t\`; the system's files, such as those under \`/proc\` and \`/usr/share\`, and \`/etc/passwd\`; caches; a file that the
project writes, known by its name or by a telling variable such as \`$index_file\`; and a loop whose
variable is tested straight after it.

The fix adds \`|| [ -n "$line" ]\`. It is unsafe: if \`read\` fails for another reason and leaves the variable
as it was, the loop never ends.`,
  level: "warn",
  score: byFile("files cannot miss a last line"),
  fix: "unsafe",
  examples: {
    bad: [`while IFS= read -r line; do\n  printf '%s\\n' "$line"\ndone <"$1"`],
    good: [`while IFS= read -r line || [ -n "$line" ]; do\n  printf '%s\\n' "$line"\ndone <"$1"`],
  },
  notesFromAllFiles: true,
  check: ({ file, note }: FileContext<unknown, Note>) => ({
    end() {
      const keys = file.role === "test" ? [] : [...new Set(writtenPathKeys(file))];
      if (keys.length > 0) note({ kind: "written", keys });
    },
    While(loop) {
      const read = soleCommand(loop.condition.statements.at(-1));
      const call = builtinCall(read);
      if (loop.keyword !== "while" || read?.type !== "SimpleCommand" || call?.name !== "read") return;
      if (read.parent.type === "Pipeline" && read.parent.negated) return;
      const { options, operands } = builtinOptions("read", call.args);
      if (options.some(({ letter }) => "dnNt".includes(letter))) return;
      const valueOf = (wanted: string): string | undefined =>
        options.find(({ letter }) => letter === wanted)?.value;
      const source = inputOf(loop, read, valueOf("u"));
      if (!source || !isPlainFile(source) || isMachineWritten(source, file.script)) return;

      const array = valueOf("a");
      const names = operands.length > 0 ? operands.map(literalValue) : ["REPLY"];
      const name = array ?? names.find((each) => each !== "_");
      const known = name !== undefined && /^[A-Za-z_]\w*$/.test(name);
      if (known && isTestedAfter(loop, name, file.script)) return;
      const test = array ? `[ "\${#${name}[@]}" -gt 0 ]` : `[ -n "$${known ? name : "line"}" ]`;
      const owner = enclosingFunction(loop);
      const scope = scopesOf(file).find((each) => each.function === owner);
      const keys = scope ? pathKeys(source, scope, file) : [];
      note({ kind: "loop", where: spanOf(read), test, fixable: known, keys });
    },
  }),
  link({ project, notes, notesOf, report }) {
    const isWritten = (key: string): boolean =>
      project.files.some(({ path }) =>
        notesOf(path).some((other) => other.kind === "written" && hasName(other.keys, key)),
      );
    for (const loop of notes) {
      if (loop.kind !== "loop" || loop.keys.some(isWritten)) continue;
      const { where, test, fixable } = loop;
      const edits = [{ start: where.end, end: where.end, text: ` || ${test}` }];
      report(where, `This loop skips a last line that has no newline; add '|| ${test}'.`, {
        fix: fixable ? { safe: false, edits } : undefined,
      });
    }
  },
});

/** The file that the loop opens for `read`. */
function inputOf(loop: While, read: SimpleCommand, unit: string | undefined): Word | undefined {
  const feeds = (descriptor: string) => (redirect: Redirect) =>
    redirect.operator.startsWith("<") && (redirect.descriptor ?? "0") === descriptor;
  const own = read.redirects.findLast(feeds("0"));
  if (own && own.operator !== "<&") return undefined;
  const redirect = loop.redirects.findLast(feeds(unit ?? own?.target.text ?? "0"));
  return redirect?.operator === "<" ? redirect.target : undefined;
}

function isPlainFile(target: Word): boolean {
  if (flatParts(target).some(({ type }) => type === "ProcessSubstitution")) return false;
  return !isSystemFile(target.text) && !looksLikePipeOrCache(target.text);
}

function spelling(word: Word): string {
  return word.text.replace(/:?-[^{}]*\}/g, "").replace(/["'{}]/g, "");
}

/** Where each path is first written to. A variable that holds a temporary or system file counts as written. */
const firstWrites = memoizeWeakly((scope: Node): Map<string, number> => {
  const writes = new Map<string, number>();
  const add = (path: string, at: number): unknown => writes.set(path, Math.min(at, writes.get(path) ?? at));
  walk(scope, {
    Redirect({ operator, target }) {
      if (operator.includes(">")) add(spelling(target), target.start);
    },
    Assignment({ name, value }) {
      if (seemsToMakeTemporary(value?.text ?? "") || isSystemFile(value?.text ?? "")) add(`$${name.text}`, 0);
    },
    SimpleCommand(command) {
      if (/^(mkfifo|tee)$/.test(commandName(command) ?? ""))
        for (const word of command.words) add(spelling(word), 0);
    },
  });
  return writes;
});

/** What shell commands write nearly always ends in a newline. */
function isMachineWritten(source: Word, script: Script): boolean {
  const [variable, owner] = [soleExpansion(source)?.name, enclosingFunction(source)];
  const isShared = variable === undefined || /^_*[A-Z][A-Z\d_]*$/.test(variable);
  const writtenAt = firstWrites(isShared ? script : (owner ?? script)).get(spelling(source));
  // Functions run in any order, so one further down may have written a file that they share.
  return (
    writtenAt !== undefined && (writtenAt < source.start || (isShared && !!owner && writtenAt >= owner.end))
  );
}

function isTestedAfter(loop: While, name: string, script: Script): boolean {
  if (loop.parent.type !== "Pipeline") return false;
  const next = nextStatement(loop.parent.parent);
  const opening = next ? script.text.slice(next.start, next.end).split("\n", 1).join("") : "";
  return new RegExp(`\\$\\{?#?${name}\\b`).test(opening) && !/^(while|for)\b/.test(opening);
}
