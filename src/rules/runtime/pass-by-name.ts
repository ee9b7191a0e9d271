import { addTo } from "../../analysis/memo.js";
import { argumentsOf, commandName } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { scopesOf } from "../../analysis/tree/variables/scopes.js";
import type { VariableWrite } from "../../analysis/tree/variables/writes.js";
import { literalValue, soleExpansion } from "../../analysis/tree/words.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Node, SimpleCommand, Word } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";
import { script } from "./example.js";
import { runtimeFunction } from "./names.js";
import { globOf, ownerOf } from "./values.js";

/** A fault, if `command` is the runtime's. */
interface Fault extends Span {
  command: string;
  message: string;
}

/** An argument that should name a list or a hash. */
interface Slot {
  command: string;
  kind: string;
  word: Word;
}

export default defineRule({
  id: "runtime/pass-by-name",
  kind: "defect",
  summary: "Lists and hashes are passed by name, and a hash is read only through `hash::`.",
  description: `\`list::push "\${sizes[@]}" xl\` pushes to a list named after the first item, and fails if that is no name. A hash
is not a \`declare -A\` array: its elements are the library's own, so \`\${prices[tea]}\` gives something else.

A variable that holds a name is left alone, such as \`"$1"\` or one set by \`object::ref\`.`,
  level: "error",
  sameAs: [2128],
  examples: {
    bad: [
      script("list", 'sizes=(s m l)\nlist::join "${sizes[@]}" /'),
      script("hash", 'prices=()\nhash::put prices tea 4\necho "${prices[tea]}"'),
    ],
    good: [
      script("list", "sizes=(s m l)\nlist::join sizes /"),
      script("hash", "prices=()\nhash::put prices tea 4\nhash::get prices tea"),
    ],
  },
  check({ file, note }: FileContext<unknown, Fault>) {
    const slots: Slot[] = [];
    return {
      SimpleCommand: (command) => void slots.push(...slotsOf(command)),
      end() {
        if (slots.length > 0) faultsAmong(slots, file).forEach((fault) => note(fault));
      },
    };
  },
  linksOnlyNotes: true,
  link({ file, project, notes, report }) {
    for (const fault of notes)
      if (runtimeFunction(fault.command, file, project)) report(fault, fault.message);
  },
});

function slotsOf(node: SimpleCommand): Slot[] {
  const command = commandName(node) ?? "";
  const kind = /^(list|hash)::[a-z]/.exec(command)?.[1];
  if (!kind) return [];
  const args = argumentsOf(node);
  const start = args[0]?.text === "-v" ? 2 : 0;
  const words = args.slice(command === "hash::copy" ? 1 : start, start + (command === "hash::merge" ? 2 : 1));
  return words.map((word) => ({ command, kind, word }));
}

function faultsAmong(slots: readonly Slot[], file: ParsedFile): Fault[] {
  /** The slot in which the variable, as seen from this node, is passed by name. */
  const slotNaming = (variable: string, node: Node): Slot | undefined => {
    const owner = ownerOf(variable, node, file);
    return named.get(variable)?.find(({ word }) => ownerOf(variable, word, file) === owner);
  };
  const named = new Map<string, Slot[]>();
  for (const slot of slots) addTo(named, literalValue(slot.word) ?? "", slot);

  const faults: Fault[] = [];
  for (const { command, kind, word } of slots) {
    const { name = "", subscript, prefix, operator } = soleExpansion(word) ?? {};
    const isWhole = /^[a-z_]/i.test(name) && !prefix && !operator && /^[@*]?$/.test(subscript?.text ?? "");
    const writes = ownerOf(name, word, file)?.writes.filter((write) => write.name === name) ?? [];
    const isCollection = subscript
      ? !writes.some(storesArguments)
      : writes.some(makesArray) || slotNaming(name, word);
    const advice =
      isWhole && isCollection
        ? `write '${name}'`
        : /^[\w*]+$/.test(globOf(word))
          ? ""
          : "put it in a variable";
    if (advice)
      faults.push({
        ...spanOf(word),
        command,
        message: `'${command}' takes the name of a ${kind}, not its contents; ${advice}.`,
      });
  }

  const checkHash = (variable: string, node: Node, where: Span, message: string): void => {
    const slot = slotNaming(variable, node);
    if (slot?.kind !== "hash" || faults.some(({ start, end }) => start <= where.start && where.end <= end))
      return;
    faults.push({
      ...spanOf(where),
      command: slot.command,
      message: `'${variable}' is a hash of the runtime; ${message}.`,
    });
  };
  for (const { nodes, writes } of scopesOf(file)) {
    for (const node of nodes) {
      if (node.type !== "ParameterExpansion" || !node.subscript) continue;
      const reader = !/^[@*]$/.test(node.subscript.text)
        ? "get"
        : { "#": "size", "!": "keys", "": "values" }[node.prefix ?? ""];
      checkHash(node.name, node, node, `read it with 'hash::${reader}'`);
    }
    for (const write of writes) {
      if (write.declaration?.flags.includes("A"))
        checkHash(write.name, write.node, write, `make it with '${write.name}=()', without -A`);
      else if (write.assignment?.subscript || write.assignment?.elements?.length)
        checkHash(write.name, write.node, write, "fill it with 'hash::put'");
    }
  }
  return faults;
}

function makesArray({ assignment, declaration }: VariableWrite): boolean {
  return assignment?.elements !== undefined || /a/i.test(declaration?.flags ?? "");
}

/** As `args=("$@")` or `args=(-v out sizes)` does, so that the array's first word may well be a name. */
function storesArguments({ assignment }: VariableWrite): boolean {
  return /^("?\$\{?[@1]|-v$)/.test(assignment?.elements?.[0]?.text ?? "");
}
