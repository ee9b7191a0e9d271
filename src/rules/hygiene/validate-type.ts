import { isSpread } from "../../analysis/project/calls/arguments.js";
import { argumentsOf, commandName } from "../../analysis/tree/commands.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { literalValue } from "../../analysis/tree/words.js";
import { counted } from "../../source/prose.js";
import { type Span, spanOf } from "../../source/span.js";

import type { Word, WordPart } from "../../syntax/nodes.js";
import { oncePerProject } from "../once-per-project.js";
import { defineRule, type FileContext, type LinkContext } from "../rule.js";

type Note =
  | { kind: "type"; where: Span; name: string }
  | { kind: "count"; where: Span; count: number }
  /** The file defines a `validate` that looks up types. */
  | { kind: "validator" }
  /** A pattern that Zesk Build's type mapper accepts. */
  | { kind: "alias"; name: string };

interface Types {
  names: string[];
  isKnown: (lowerCaseName: string) => boolean;
}

const PREFIX = "__validateType";
const withRuntime = (call: string): string =>
  `source "$(bashlint runtime path)"\n\ndb::open() {\n  local port\n  port=$(${call}) || return $?\n}`;

export default defineRule({
  id: "validate-type",
  kind: "defect",
  summary: "`validate` is given known types, and its arguments come in threes.",
  description: `\`validate HANDLER TYPE NAME VALUE…\` finds out about a misspelt type or a missing argument only when
that line runs. The known types are the \`__validateTypeName\` functions of the project and of the runtime that it
loads, in any letter case, and the aliases of Zesk Build's type mapper.

Left alone: computed types, calls whose arguments cannot be counted (\`"$@"\`, arrays, unquoted expansions), and
projects where \`validate\` is some other function.`,
  level: "error",
  notesFromAllFiles: true,
  examples: {
    bad: [
      withRuntime(`validate usageError PositiveInterger port "$1"`),
      withRuntime(`validate usageError PositiveInteger "$1"`),
    ],
    good: [withRuntime(`validate usageError PositiveInteger port "$1"`)],
  },
  check: ({ file, note }: FileContext<unknown, Note>) => ({
    FunctionDefinition({ name }) {
      if (name.text === "validate" && file.text.includes(PREFIX)) note({ kind: "validator" });
    },
    Case(node) {
      if (!enclosingFunction(node)?.name.text.startsWith("_validateTypeMapper")) return;
      for (const pattern of node.items.flatMap(({ patterns }) => patterns)) {
        const name = literalValue(pattern)?.toLowerCase();
        if (name && name !== "*") note({ kind: "alias", name });
      }
    },
    SimpleCommand(command) {
      if (commandName(command) !== "validate") return;
      const args = argumentsOf(command);
      if (args[0]?.text === "--help") return;
      const uncertain = args.findIndex((word) => !isOneWord(word));
      if (uncertain === -1 && (args.length < 4 || args.length % 3 !== 1)) {
        return note({ kind: "count", where: spanOf(command), count: args.length });
      }
      for (const [index, word] of args.slice(0, uncertain === -1 ? undefined : uncertain).entries()) {
        const name = index % 3 === 1 ? literalValue(word) : undefined;
        if (name || (name === "" && index === 1)) note({ kind: "type", where: spanOf(word), name });
      }
    },
  }),
  linksOnlyNotes: true,
  link(context) {
    const { project, notes, report } = context;
    if (!callsTypedValidate(context)) return;
    const { names, isKnown } = typesOf(context);
    for (const note of notes) {
      if (note.kind === "count") {
        const given = counted(note.count, "argument");
        report(note.where, `'validate' takes a handler, then TYPE NAME VALUE in threes, but has ${given}.`);
      } else if (note.kind === "type" && names.length > 0) {
        if (isKnown(note.name.toLowerCase()) || project.isProvided(PREFIX + note.name)) continue;
        const advice =
          didYouMean(nearestName(note.name, names)) ||
          ` Use a known one, or define ${PREFIX}${note.name || "Name"}.`;
        report(note.where, `'${note.name}' is not a type that 'validate' knows.${advice}`);
      }
    }
  },
});

function isOneWord(word: Word): boolean {
  const isWhole = (part: WordPart): boolean =>
    part.type === "Literal" ? !/[*{]/.test(part.value) : !/^(Parameter|Command)/.test(part.type);
  return !isSpread(word) && word.parts.every(isWhole);
}

/** Judged by the nearest definitions: this file's own, else those that it loads, else the project's. */
function callsTypedValidate({ file, project, notesOf }: LinkContext<unknown, Note>): boolean {
  const all = project.definitions("validate").map((definition) => definition.file.path);
  const isTyped = (path: string): boolean => notesOf(path).some(({ kind }) => kind === "validator");
  if (all.length === 0) return project.isProvided("validate") && project.isProvided(`${PREFIX}String`);
  if (all.includes(file.path)) return isTyped(file.path);
  if (all.every(isTyped)) return true;
  const loaded = all.filter((path) => project.loadedBy(file.path).paths.has(path));
  return loaded.length > 0 && loaded.every(isTyped);
}

const typesOf = oncePerProject<Note, Types>(({ project, notesOf }) => {
  const defined = [...project.functionNames()].filter((name) => name.startsWith(PREFIX));
  const names = defined.map((name) => name.slice(PREFIX.length)).filter(Boolean);
  const aliases = project.files.flatMap(({ path }) =>
    notesOf(path).flatMap((note) => (note.kind === "alias" ? [note.name] : [])),
  );
  const exact = new Set(names.map((name) => name.toLowerCase()));
  const isAlias = nameMatcher(aliases);
  return { names, isKnown: (name) => exact.has(name) || isAlias(name) };
});
