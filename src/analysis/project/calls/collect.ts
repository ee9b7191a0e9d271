import type { FunctionDefinition, Node, SimpleCommand, Word } from "../../../syntax/nodes.js";
import { BUILTINS, DECLARATION_BUILTINS } from "../../tree/commands.js";
import type { Call, NamedArgument, NameFacts } from "../facts.js";
import type { Idioms } from "../idioms.js";
import { WELL_KNOWN_PROGRAMS } from "../../intent/programs.js";
import type { Scope } from "../../tree/variables/scopes.js";
import { literalValue, soleExpansion } from "../../tree/words.js";
import {
  argumentCount,
  isCommandName,
  isNameLike,
  isSpread,
  mayOmitArguments,
  optionsAmong,
  valueStart,
} from "./arguments.js";
import { functionsNamedBy, isProbe, listedPrefix, operands } from "./builtins.js";
import { definitionsIn, HOLE, outline } from "./code-strings.js";
import type { Collector, Use } from "./mentions.js";
import {
  addCreated,
  addGlob,
  compareWithStack,
  keepCommands,
  mention,
  namesBehindSigils,
  use,
} from "./mentions.js";

export function collectCalls(
  scopes: readonly Scope[],
  idioms: Idioms,
): {
  calls: Call[];
  names: NameFacts;
  usingOwnName: ReadonlySet<FunctionDefinition>;
} {
  const defined = new Set<string>();
  const runVariables = new Set<string>();
  for (const scope of scopes) {
    if (scope.function) defined.add(scope.function.name.text);
    for (const { words } of scope.commands) {
      const variable = words[0]?.text.includes("$") && soleExpansion(words[0]);
      if (variable) runVariables.add(variable.name);
    }
  }
  const collector: Collector = {
    scope: scopes[0] as Scope,
    calls: [],
    names: { used: new Set(), stored: new Set(), computed: new Set(), created: new Set(), probed: new Set() },
    defined,
    runVariables,
    importers: new Set(idioms.importers.map(({ command }) => command)),
    runners: idioms.runners,
    evaluates: scopes.some(({ commands }) => commands.some(evaluatesText)),
    usingOwnName: new Set(),
  };
  for (const scope of scopes) {
    collector.scope = scope;
    for (const node of scope.nodes) visit(node, collector);
  }
  const { used, stored, computed, created, probed } = collector.names;
  return {
    calls: collector.calls.sort((a, b) => a.start - b.start),
    names: {
      used: [...used],
      stored: [...stored],
      computed: [...computed],
      created: [...created],
      probed: [...probed],
    },
    usingOwnName: collector.usingOwnName,
  };
}

function evaluatesText({ words }: SimpleCommand): boolean {
  const name = words[0]?.text;
  const sources = name === "source" || name === ".";
  return name === "eval" || (sources && /^(<\(|\/dev\/(stdin|fd))/.test(words[1]?.text ?? ""));
}

function mentionAll(words: Word[] | undefined, how: Use, collector: Collector): void {
  if (words) for (const word of words) mention(word, how, collector);
}

function visit(node: Node, collector: Collector): void {
  switch (node.type) {
    case "SimpleCommand":
      return visitCommand(node, collector);
    case "ParameterExpansion":
      if (node.operand && /^:?[-=+]$/.test(node.operator ?? "")) mention(node.operand, "stored", collector);
      return;
    case "Assignment": {
      const how = collector.runVariables.has(node.name.text) ? "run" : "stored";
      return node.value ? mention(node.value, how, collector) : mentionAll(node.elements, how, collector);
    }
    case "For":
      return mentionAll(
        node.words,
        collector.runVariables.has(node.variable.text) ? "run" : "stored",
        collector,
      );
    case "CaseItem": {
      const dispatches = collector.runVariables.has(soleExpansion(node.parent.word)?.name ?? "");
      return dispatches
        ? mentionAll(node.patterns, "stored", collector)
        : compareWithStack(node.patterns, collector);
    }
    case "Conditional":
      return compareWithStack(node.words, collector);
    case "Redirect":
      if (node.operator === "<<<") mention(node.target, "shown", collector);
      return;
    case "HereDocument":
      return mention(node, "shown", collector);
  }
}

function visitCommand(command: SimpleCommand, collector: Collector): void {
  const nameAt = command.words[0]?.text === "builtin" ? 1 : 0;
  const first = command.words[nameAt];
  if (!first) return;
  const args = command.words.slice(nameAt + 1);
  const name = literalValue(first);
  if (name !== undefined && (BUILTINS.has(name) || name === "which"))
    return visitBuiltin(name, args, collector);
  if (name === undefined || !isCommandName(name)) {
    if (name === undefined) visitComputedCommand(first, collector);
    return mentionAll(args, "stored", collector);
  }
  const named = collector.importers.has(name) ? [] : visitArguments(name, args, collector);
  const count = mayOmitArguments(command) ? undefined : argumentCount(args);
  const call: Call = { name, start: valueStart(first, name), kind: "command", count, args: named };
  const options = count && !WELL_KNOWN_PROGRAMS.has(name) ? optionsAmong(args) : [];
  addCall(options.length > 0 ? { options, ...call } : call, collector);
  const runner = collector.runners.find((known) => known.command === name);
  if (!runner) return;
  for (const index of runner.callbacksAmong(args.map(literalValue))) {
    const arg = named.find(({ position }) => position === index + 1);
    if (arg)
      addCall({ name: arg.name, start: arg.start, kind: "handler", count: undefined, args: [] }, collector);
  }
}

/** Gives the arguments that could be names, and records what the others mention. */
function visitArguments(command: string, args: Word[], collector: Collector): NamedArgument[] {
  const named: NamedArgument[] = [];
  let counted = true;
  let before = command;
  args.forEach((word, index) => {
    const value = literalValue(word);
    if (value !== undefined && counted && isNameLike(value)) {
      named.push({ name: value, start: valueStart(word, value), position: index + 1 });
      for (const name of namesBehindSigils(value)) if (isNameLike(name)) use(name, collector);
    } else {
      const isCode = index > 0 && /^-\w*c$/.test(before) && /sh$/.test(args[index - 2]?.text ?? command);
      mention(word, isCode ? "run" : /\s/.test(word.text) ? "shown" : "stored", collector);
      // A function may evaluate what it is given, as in `assert "list_size x"`.
      if (!WELL_KNOWN_PROGRAMS.has(command) && /^["']/.test(word.text) && !soleExpansion(word))
        keepCommands(word, collector);
      counted &&= !isSpread(word);
    }
    before = word.text;
  });
  return named;
}

function visitComputedCommand(word: Word, collector: Collector): void {
  mention(word, "run", collector);
  // `"$@"` at the top level lets the user run any of the script's functions.
  if (!collector.scope.function && /^[@*1]$/.test(soleExpansion(word)?.name ?? ""))
    collector.names.computed.add("*");
}

const RUNS_ARGUMENTS = new Set([
  "eval",
  "trap",
  "alias",
  "bind",
  "complete",
  "compgen",
  "mapfile",
  "readarray",
]);
const PASSES_ARGUMENTS = new Set(["echo", "printf", "command", "exec", "set", "unset"]);

function visitBuiltin(builtin: string, args: Word[], collector: Collector): void {
  const { names } = collector;
  let understood: Set<string> | undefined;
  for (const { name, start, kind } of functionsNamedBy(builtin, args)) {
    addCall({ name, start, kind, count: undefined, args: [] }, collector);
    (understood ??= new Set()).add(name);
  }

  const prefix = listedPrefix(builtin, args);
  if (prefix !== undefined) addGlob(names.computed, `${prefix && outline(prefix)}${HOLE}`);

  if (isProbe(builtin, args)) {
    for (const name of understood ?? []) names.probed.add(name);
    for (const word of operands(args)) mention(word, "stored", collector, understood);
  } else if (RUNS_ARGUMENTS.has(builtin)) {
    for (const word of args) mention(word, "run", collector, understood);
  } else if (PASSES_ARGUMENTS.has(builtin)) {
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
