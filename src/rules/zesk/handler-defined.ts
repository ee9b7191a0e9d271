import { commandName } from "../../analysis/tree/commands.js";
import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { type Span, spanOf } from "../../source/span.js";
import type { FunctionDefinition } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";
import { type HandlerUse, handlerUses, reportHandlers } from "../runtime/handlers.js";

/** A function's use of the handler that is named after it, or any other handler. */
type Use = (Span & { owner: string }) | HandlerUse;

const settings = { frameworks: ["zesk"] };
const OWN_HANDLER = /^"?_"?\$(FUNCNAME|\{FUNCNAME(\[0\])?-?\})"?$/;
const BACKUP = `backupRun() {
  local handler="_\${FUNCNAME[0]}"
  [ $# -gt 0 ] || throwArgument "$handler" "no folder" || return $?
}`;

export default defineRule({
  id: "zesk/handler-defined",
  kind: "defect",
  summary: "Errors are handed to a handler that exists.",
  description: `In Zesk Build, \`"_\${FUNCNAME[0]}"\` names a function's error handler. The handler runs only on an error or
for \`--help\`, so a missing one goes unnoticed until it turns a clear message into "command not found".

It also reports a \`throw…\`, \`catch…\` or \`validate\` whose handler is misspelt or left out, as
[runtime/handler-defined](../runtime/handler-defined.md) does.

The rule leaves alone \`identical/\` folders, whose functions only frame snippets that are copied into others.`,
  level: "error",
  examples: {
    bad: [
      { code: BACKUP, filename: "bin/tools/backup.sh", settings },
      { code: "catchEnvironment mkdir -p backups || exit $?", filename: "bin/backup.sh", settings },
    ],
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
      SimpleCommand: (command) => handlerUses(command, file).forEach((use) => note(use)),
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
  link(context) {
    const { file, notes, project, report } = context;
    // A script's own `validate` may be anything.
    const isTaker = (name: string): boolean =>
      name !== "validate" ||
      project.resolve(name, file).every((found) => found.file.path.includes("bin/build/"));
    reportHandlers(
      notes.filter((use) => "taker" in use),
      context,
      isTaker,
    );
    for (const use of notes.filter((use) => "owner" in use)) {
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
