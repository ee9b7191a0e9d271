import { commandName } from "../../analysis/tree/commands.js";
import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { type Span, spanOf } from "../../source/span.js";
import type { FunctionDefinition } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";

interface Use extends Span {
  owner: string;
}

const settings = { frameworks: ["zesk"] };
const OWN_HANDLER = /^"?_"?\$(FUNCNAME|\{FUNCNAME(\[0\])?-?\})"?$/;
const BACKUP = `backupRun() {
  local handler="_\${FUNCNAME[0]}"
  [ $# -gt 0 ] || throwArgument "$handler" "no folder" || return $?
}`;

export default defineRule({
  id: "zesk/handler-defined",
  kind: "defect",
  summary: "A function that hands its errors to `_name` defines `_name`.",
  description: `In Zesk Build, \`"_\${FUNCNAME[0]}"\` names a function's error handler. The handler runs only on an error or
for \`--help\`, so a missing one goes unnoticed until it turns a clear message into "command not found".

The rule leaves alone \`identical/\` folders, whose functions only frame snippets that are copied into others.`,
  level: "error",
  examples: {
    bad: [{ code: BACKUP, filename: "bin/tools/backup.sh", settings }],
    good: [
      {
        code: `${BACKUP}\n_backupRun() {\n  bashDocumentation "\${BASH_SOURCE[0]}" backupRun "$@"\n}`,
        filename: "bin/tools/backup.sh",
        settings,
      },
    ],
  },
  check({ file, note }: FileContext<unknown, Use>) {
    if (/(^|\/)identical\//.test(file.path)) return undefined;
    const seen = new Set<FunctionDefinition>();
    return {
      Word(word) {
        if (!OWN_HANDLER.test(word.text)) return;
        if (word.parent.type === "SimpleCommand" && commandName(word.parent) === "unset") return;
        // In an array it is one name among others, to be listed or unset.
        if (word.parent.type === "Assignment" && word.parent.elements) return;
        const owner = enclosingFunction(word);
        if (!owner || seen.has(owner)) return;
        seen.add(owner);
        note({ ...spanOf(word), owner: owner.name.text });
      },
    };
  },
  link({ file, notes, project, report }) {
    for (const use of notes) {
      const handler = `_${use.owner}`;
      if (project.definitions(handler).length > 0) continue;
      if (project.isProvided(handler) || project.mayBeHidden(handler)) continue;
      const orphans = file.functions
        .map(({ name }) => name)
        .filter(
          (name) =>
            /^_[^_]/.test(name) && name !== use.owner && project.definitions(name.slice(1)).length === 0,
        );
      const hint = didYouMean(nearestName(handler, orphans)) || " Define it.";
      report(use, `'${use.owner}' hands its errors to '${handler}', which does not exist.${hint}`);
    }
  },
});
