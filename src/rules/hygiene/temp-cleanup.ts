import { hasName } from "../../analysis/project/name-sets.js";
import {
  mktempWord,
  type UnremovedTemporary,
  unremovedTemporary,
} from "../../analysis/intent/temporary-files.js";
import { mayBeTestRunner } from "../../analysis/intent/paths.js";
import { isRun } from "../../analysis/summary/commands.js";
import type { CommandWord } from "../../analysis/tree/commands.js";
import { type Span, spanOf } from "../../source/span.js";
import { defineRule, type FileContext } from "../rule.js";
import { byFile } from "../scores.js";

type Candidate = UnremovedTemporary & { where: Span; word: CommandWord };

export default defineRule({
  id: "temp-cleanup",
  kind: "advice",
  summary: "What `mktemp` creates is removed, or handed to someone who will remove it.",
  description: `Temporary files that nothing removes pile up, and may hold secrets. The rule follows the name through
variables and arrays, and reports it only if it is never removed, moved, named in a trap, printed, returned in a
variable, or given to a function that may clean up.

Left alone: \`mktemp -u\`, which creates nothing, and files made inside a directory of the program's own, such as
\`mktemp "$work/part.XXXXXX"\`, or by the tests of a test runner that sets \`TMPDIR\`. The rule does not ask whether every path reaches the removal.`,
  level: "warn",
  score: byFile("files leave no temporary file behind"),
  examples: {
    bad: [
      `db::diff() {\n  local dump\n  dump=$(mktemp) || return\n  sqlite3 "$1" .dump >"$dump"\n  diff "$dump" "$2"\n}`,
    ],
    good: [
      `db::diff() (\n  dump=$(mktemp) || return\n  trap 'rm -f "$dump"' EXIT\n  sqlite3 "$1" .dump >"$dump"\n  diff "$dump" "$2"\n)`,
      `db::dump() {\n  local dump\n  dump=$(mktemp) || return\n  sqlite3 "$1" .dump >"$dump"\n  printf '%s\\n' "$dump"\n}`,
    ],
  },
  check({ file, note }: FileContext<unknown, Candidate>) {
    if (file.script.unreadable.length > 0 || !file.text.includes("mktemp")) return undefined;
    return {
      SimpleCommand(command) {
        const word = mktempWord(command);
        const unremoved = word && unremovedTemporary(command, file);
        if (unremoved) note({ ...unremoved, word, where: spanOf(command) });
      },
    };
  },
  link({ file, project, notes, report }) {
    // A test runner that sets TMPDIR collects what its tests leave there.
    if (notes.length === 0) return;
    if (file.role === "test" && project.filesAssigning("TMPDIR").some(({ path }) => mayBeTestRunner(path)))
      return;
    for (const { where, word, variable, globals, receivers } of notes) {
      if (!isRun(word, file, project)) continue;
      if (receivers.some((name) => project.definitions(name).length > 0 || project.isProvided(name)))
        continue;
      const isReadElsewhere = project.files.some(
        (other) =>
          other !== file &&
          globals.some((name) => hasName(other.variables.read, name)) &&
          project.mayLoadTogether(file.path, other.path),
      );
      if (isReadElsewhere) continue;
      report(
        where,
        variable
          ? `Nothing removes what 'mktemp' creates in '${variable}'; remove it, or set a trap that does.`
          : "Nothing can remove what 'mktemp' creates here; keep its name in a variable, and remove it.",
      );
    }
  },
});
