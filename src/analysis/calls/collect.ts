import type { FunctionDefinition, Node, SimpleCommand, Word } from "../../syntax/nodes.js";
import { BUILTINS, DECLARATION_BUILTINS } from "../commands.js";
import type { NameFacts } from "../facts.js";
import type { Idioms } from "../idioms.js";
import { packNames } from "../name-list.js";
import { WELL_KNOWN_PROGRAMS } from "../programs.js";
import type { Scope } from "../variables/scopes.js";
import { literalValue, soleExpansion } from "../words.js";
import {
  argumentCount,
  isCommandName,
  isNameLike,
  isSpread,
  mayOmitArguments,
  valueStart,
} from "./arguments.js";
import { functionsNamedBy, isProbe, listedPrefix, operands } from "./builtins.js";
import { definitionsIn, HOLE, outline } from "./code-strings.js";
import type { Collector, Use } from "./mentions.js";
import { addCreated, addGlob, compareWithStack, keepCommands, mention, use } from "./mentions.js";
import type { Call, NamedArgument } from "./packed.js";
import { packCalls } from "./packed.js";

export function collectCalls(
  scopes: readonly Scope[],
  idioms: Idioms,
): {
  calls: string;
  names: NameFacts;
  usingOwnName: ReadonlySet<FunctionDefinition>;
} {
  const commands = scopes.flatMap(({ nodes }) => nodes.filter((node) => node.type === "SimpleCommand"));
  const shared: Omit<Collector, "scope"> = {
    calls: [],
    names: { used: new Set(), stored: new Set(), computed: new Set(), created: new Set(), probed: new Set() },
    defined: new Set(scopes.flatMap((scope) => scope.function?.name.text ?? [])),
    runVariables: new Set(commands.flatMap(({ words }) => soleExpansion(words[0])?.name ?? [])),
    importers: new Set(idioms.importers.map(({ command }) => command)),
    runners: idioms.runners,
    evaluates: commands.some(evaluatesText),
    usingOwnName: new Set(),
  };
  for (const scope of scopes) {
    const collector = { ...shared, scope };
    for (const node of scope.nodes) visit(node, collector);
  }
  const { used, stored, computed, created, probed } = shared.names;
  return {
    calls: packCalls(shared.calls.sort((a, b) => a.start - b.start)),
    names: {
      used: packNames(used),
      stored: packNames(stored),
      computed: packNames(computed),
      created: packNames(created),
      probed: packNames(probed),
    },
    usingOwnName: shared.usingOwnName,
  };
}

function evaluatesText({ words: [name, first] }: SimpleCommand): boolean {
  const sources = name?.text === "source" || name?.text === ".";
  return name?.text === "eval" || (sources && /^(<\(|\/dev\/(stdin|fd))/.test(first?.text ?? ""));
}

function visit(node: Node, collector: Collector): void {
  const mentionAll = (words: (Word | undefined)[] | undefined, use: Use): void => {
    for (const word of words ?? []) if (word) mention(word, use, collector);
  };
  switch (node.type) {
    case "SimpleCommand":
      return visitCommand(node, collector);
    case "Assignment":
      return mentionAll(
        node.elements ?? [node.value],
        collector.runVariables.has(node.name.text) ? "run" : "stored",
      );
    case "For":
      return mentionAll(node.words, collector.runVariables.has(node.variable.text) ? "run" : "stored");
    case "ParameterExpansion":
      return mentionAll(/^:?[-=+]$/.test(node.operator ?? "") ? [node.operand] : [], "stored");
    case "CaseItem": {
      const dispatches = collector.runVariables.has(soleExpansion(node.parent.word)?.name ?? "");
      return dispatches ? mentionAll(node.patterns, "stored") : compareWithStack(node.patterns, collector);
    }
    case "Conditional":
      return compareWithStack(node.words, collector);
    case "Redirect":
      return mentionAll(node.operator === "<<<" ? [node.target] : [], "shown");
    case "HereDocument":
      return mention(node, "shown", collector);
  }
}

function visitCommand(command: SimpleCommand, collector: Collector): void {
  const [first, ...args] = command.words[0]?.text === "builtin" ? command.words.slice(1) : command.words;
  if (!first) return;
  const name = literalValue(first);
  if (name !== undefined && (BUILTINS.has(name) || name === "which"))
    return visitBuiltin(name, args, collector);
  if (name === undefined || !isCommandName(name)) {
    if (name === undefined) visitComputedCommand(first, collector);
    for (const word of args) mention(word, "stored", collector);
    return;
  }
  const named: NamedArgument[] = [];
  let counted = true;
  for (const [index, word] of collector.importers.has(name) ? [] : args.entries()) {
    const value = literalValue(word);
    if (value !== undefined && counted && isNameLike(value)) {
      named.push({ name: value, start: valueStart(word, value), position: index + 1 });
    } else {
      const isCode = /^-\w*c$/.test(args[index - 1]?.text ?? "") && /sh$/.test(args[index - 2]?.text ?? name);
      mention(word, isCode ? "run" : /\s/.test(word.text) ? "shown" : "stored", collector);
      // A function may evaluate what it is given, as in `assert "list_size x"`.
      if (!WELL_KNOWN_PROGRAMS.has(name) && /^["']/.test(word.text) && !soleExpansion(word))
        keepCommands(word, collector);
      counted &&= !isSpread(word);
    }
  }
  addCall(
    {
      name,
      start: valueStart(first, name),
      kind: "command",
      count: mayOmitArguments(command) ? undefined : argumentCount(args),
      args: named,
    },
    collector,
  );
  const runner = collector.runners.find((known) => known.command === name);
  for (const index of runner?.callbacksAmong(args.map(literalValue)) ?? []) {
    const arg = named.find(({ position }) => position === index + 1);
    if (arg)
      addCall({ name: arg.name, start: arg.start, kind: "handler", count: undefined, args: [] }, collector);
  }
}

function visitComputedCommand(word: Word, collector: Collector): void {
  mention(word, "run", collector);
  // `"$@"` at the top level lets the user run any of the script's functions.
  if (!collector.scope.function && /^[@*1]$/.test(soleExpansion(word)?.name ?? ""))
    collector.names.computed.add("*");
}

function visitBuiltin(builtin: string, args: Word[], collector: Collector): void {
  const { names } = collector;
  const named = functionsNamedBy(builtin, args);
  for (const found of named) addCall({ ...found, count: undefined, args: [] }, collector);
  const understood = new Set(named.map(({ name }) => name));

  const prefix = listedPrefix(builtin, args);
  if (prefix !== undefined) addGlob(names.computed, `${prefix && outline(prefix)}${HOLE}`);

  if (isProbe(builtin, args)) {
    for (const name of understood) names.probed.add(name);
    for (const word of operands(args)) mention(word, "stored", collector, understood);
  } else if (/^(eval|trap|alias|bind|complete|compgen|mapfile|readarray)$/.test(builtin)) {
    for (const word of args) mention(word, "run", collector, understood);
  } else if (/^(echo|printf|command|exec|set|unset)$/.test(builtin)) {
    for (const word of args) {
      mention(word, builtin === "set" ? "stored" : "shown", collector);
      if (/\\\$\(|^'.*\$\(|;/s.test(word.text)) keepCommands(word, collector);
    }
  } else if (builtin === "[" || builtin === "test") {
    compareWithStack(args, collector);
  } else if (DECLARATION_BUILTINS.has(builtin)) {
    for (const word of args) if (word.text.includes("=")) mention(word, "stored", collector);
  }
  if (builtin === "alias") {
    for (const word of args) addCreated(/^([^=]+)=/.exec(outline(word))?.[1], collector);
  }
  if (builtin === "eval") {
    for (const name of definitionsIn(args.map((word) => outline(word)).join(" ")))
      addCreated(name, collector);
  }
}

function addCall(call: Call, collector: Collector): void {
  collector.calls.push(call);
  use(call.name, collector);
  for (const { name } of call.args) use(name, collector);
}
