import {
  type CompletionItem,
  CompletionItemKind,
  CompletionItemTag,
  type CompletionList,
} from "vscode-languageserver/node";
import type { Definition } from "../../analysis/project/facts.js";
import { prose } from "../../report/markdown.js";
import { argumentRow } from "../../report/usage.js";
import type { Token } from "../../syntax/nodes.js";
import { definitionsOf, functionsIn } from "../names/functions.js";
import type { View } from "../names/view.js";
import { markdown, usageMarkup } from "./hover.js";
import { typedCommand } from "./typed-command.js";

const MOST_ITEMS = 200;

export function completionsAt(view: View, offset: number): CompletionList | null {
  const { words = [], current = requiredToken(view, offset) } = typedCommand(view, offset) ?? {};
  if (!current || !/^[\w:.@+-]*$/.test(current.text)) return null;
  const [command] = words;
  // Editors end a word at `:` and `-`, so each item says what it replaces.
  const range = view.places.positions.range(current);
  const replacing = (item: CompletionItem): CompletionItem => ({
    ...item,
    textEdit: { range, newText: item.label },
  });

  if (command && (current.text === "" || current.text.startsWith("-")))
    return { isIncomplete: current.text === "", items: options(view, command.text, words).map(replacing) };
  // An argument may name a function too, but is more often a word that happens to start like one.
  const isWanted = (name: string): boolean =>
    command ? name.startsWith(current.text) : name.toLowerCase().includes(current.text.toLowerCase());
  const found = functionsAtHand(view, isWanted);
  const isPrefix = ({ function: fn }: Definition): number => Number(fn.name.startsWith(current.text));
  const items = found
    .sort((a, b) => isPrefix(b) - isPrefix(a))
    .slice(0, MOST_ITEMS)
    .map(functionItem);
  return { isIncomplete: found.length > MOST_ITEMS, items: items.map(replacing) };
}

/** The one kind of comment that names functions. */
function requiredToken({ text }: View, offset: number): Token | undefined {
  const line = text.slice(text.slice(0, offset).lastIndexOf("\n") + 1, offset);
  const token = /^\s*#+\s*Requires:(?:.*[\s,])?([^\s,]*)$/.exec(line)?.[1];
  return token === undefined ? undefined : { text: token, start: offset - token.length, end: offset };
}

/** The document's own, and the public ones of the files that it loads and of the libraries. */
function functionsAtHand(view: View, isWanted: (name: string) => boolean): Definition[] {
  const { project, facts } = view;
  const own = new Map(functionsIn(view, facts).map((fn) => [fn.name, { file: facts, function: fn }]));
  const others = [...project.functionNames()].filter((name) => !own.has(name) && isWanted(name));
  return [
    ...[...own.values()].filter(({ function: fn }) => isWanted(fn.name)),
    ...others.flatMap((name) => project.resolve(name, facts).find(({ function: fn }) => fn.public) ?? []),
  ];
}

function functionItem(definition: Definition): CompletionItem {
  const { name, usage } = definition.function;
  return {
    label: name,
    kind: CompletionItemKind.Function,
    detail: usage?.summary ?? "",
    documentation: usageMarkup(definition),
    tags: usage?.deprecated === undefined ? [] : [CompletionItemTag.Deprecated],
  };
}

/** The documented options that have not been given yet. */
function options(view: View, command: string, words: readonly Token[]): CompletionItem[] {
  const given = new Set(words.map(({ text }) => text.replace(/=.*/s, "")));
  if (given.has("--")) return [];
  const usage = definitionsOf(view, command).find(({ function: fn }) => fn.usage)?.function.usage;
  return (usage?.arguments ?? [])
    .filter(({ flags, repeated }) => repeated || !flags.some((flag) => given.has(flag)))
    .flatMap((argument) => {
      const [detail, , , text] = argumentRow(argument);
      return argument.flags.map((label) => ({
        label,
        kind: CompletionItemKind.Property,
        detail,
        documentation: markdown(prose(text)),
      }));
    });
}
