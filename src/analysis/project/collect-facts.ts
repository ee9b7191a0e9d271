import type { Span } from "../../source/span.js";
import { spanOf } from "../../source/span.js";
import type { FunctionDefinition, Node, SimpleCommand } from "../../syntax/nodes.js";
import { collectCalls } from "./calls/collect.js";
import { collectFlows } from "./calls/flows.js";
import type { FileFacts, FunctionFact } from "./facts.js";
import type { ParsedFile } from "../tree/file.js";
import { collectImports } from "./imports/collect.js";
import { isPrivate } from "../intent/names.js";
import { enclosingFunction, runsConditionally, runsInSubshell } from "../tree/scope.js";
import { seemsToReportError } from "../intent/exits.js";
import type { Role } from "../tree/roles.js";
import { usageOf } from "../usage/index.js";
import { collectVariables } from "./collect-variables.js";
import type { Scope } from "../tree/variables/scopes.js";
import { scopesOf } from "../tree/variables/scopes.js";
import { graphOf } from "../flow/build-graph.js";
import { namesShell } from "../tree/shebang.js";
import { setOptionChanges } from "../tree/shell-options.js";

export function collectFacts(file: ParsedFile): FileFacts {
  const scopes = scopesOf(file);
  const { calls, names, usingOwnName } = collectCalls(scopes, file.idioms);
  const copies = copiedSpans(file);
  const functions: FunctionFact[] = [];
  const graphs = scopes.map((scope) => graphOf(scope, file));
  for (const scope of scopes) {
    const fn = scope.function;
    if (!fn) continue;
    const copied = copies.some(({ start, end }) => start <= fn.start && fn.start < end);
    functions.push(functionFact(fn, scope, file, { copied, usesOwnName: usingOwnName.has(fn) }));
  }
  const { pathCalls, ...imports } = collectImports(file, scopes);
  const required = functions.flatMap(({ usage }) => usage?.requires ?? []);
  const extensions = file.idioms.extensions
    .map((extension) => [extension.key, extension.extract(file.script, file.path)] as const)
    .filter(([, data]) => data !== undefined);
  return {
    path: file.path,
    role: file.role,
    partial: file.script.unreadable.length > 0,
    executable: file.executable,
    ...(namesShell(file.shebang) && { shebangOptions: shebangOptions(file) }),
    graphs: constant(graphs),
    functions,
    calls,
    names,
    required: [...new Set(required.map(({ name }) => name))],
    variables: collectVariables(scopes, graphs),
    ...imports,
    pathCalls: constant(pathCalls),
    extensions: Object.fromEntries(extensions),
  };
}

/** The facts of a file that could not be parsed. */
export function emptyFacts(path: string, role: Role): FileFacts {
  return {
    path,
    role,
    partial: true,
    executable: false,
    graphs: constant([
      [
        { effect: "unknown", touches: "anything", start: 0, end: 0, next: 1 },
        { effect: "end", failed: false, start: 0, end: 0 },
      ],
    ]),
    functions: [],
    calls: [],
    names: { used: [], stored: [], computed: [], created: [], probed: [] },
    required: [],
    variables: { declared: [], assigned: [], read: [], named: [], readonly: [], passed: [] },
    imports: [],
    pathCalls: constant([]),
    runs: [],
    pathVariables: [],
    extensions: {},
  };
}

/** A closure made in `collectFacts` would keep the whole syntax tree alive. */
function constant<Value>(value: Value): () => Value {
  return () => value;
}

function shebangOptions({ shebang }: ParsedFile): string[] {
  const args = shebang?.args ?? [];
  const set = setOptionChanges(args).flatMap(({ name, on }) => (on ? name : []));
  return [...set, ...args.filter((_, index) => args[index - 1] === "-O")];
}

function functionFact(
  fn: FunctionDefinition,
  scope: Scope,
  file: ParsedFile,
  { copied, usesOwnName }: Pick<FunctionFact, "copied" | "usesOwnName">,
): FunctionFact {
  const usage = usageOf(fn, file);
  const requiresArgument = usage?.arguments.some(({ required }) => required) ?? false;
  return {
    start: fn.start,
    end: fn.end,
    name: fn.name.text,
    nameSpan: spanOf(fn.name),
    line: file.lines.lineAt(fn.start),
    endLine: file.lines.lineAt(fn.end - 1),
    public: !isPrivate(fn.name.text, file.idioms),
    nested: enclosingFunction(fn) !== undefined,
    usage,
    digest: digestOf(file.text, fn.body),
    flows: collectFlows(scope, usage),
    locals: [...scope.locals],
    conditional: runsConditionally(fn) || runsInSubshell(fn),
    copied,
    usesOwnName,
    runsComputed: scope.commands.some(hasComputedName),
    needsNoArguments: requiresArgument && needsNoArguments(scope, file),
  };
}

function hasComputedName({ words }: SimpleCommand): boolean {
  const name = words[0]?.text ?? "";
  return name === "eval" || name.includes("$");
}

function needsNoArguments({ nodes }: Scope, { text }: ParsedFile): boolean {
  const readsArguments = (node: Node): boolean =>
    (node.type === "ParameterExpansion" && /^([1-9]\d*|[@*#])$/.test(node.name)) ||
    (node.type === "For" && !node.words) ||
    (node.type === "SimpleCommand" && /^(getopts|eval|source|\.)$/.test(node.words[0]?.text ?? ""));
  const handlesNone = (node: Node): boolean => {
    const branch = node.type === "If" ? node.branches[0] : undefined;
    if (
      !branch ||
      !/^\S+ "?\$#"? (-eq|==?) 0 \S+$/.test(text.slice(branch.condition.start, branch.condition.end))
    )
      return false;
    return !seemsToReportError(text.slice(branch.body.start, branch.body.end));
  };
  return !nodes.some(readsArguments) || nodes.some(handlesNone);
}

/** FNV-1a over all but white space and `;`, cut to a small integer. */
function digestOf(text: string, { start, end }: Span): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code > 32 && code !== 59) hash = Math.imul(hash ^ code, 0x01000193);
  }
  return hash >>> 2;
}

/** A region that is never closed counts for nothing, so that a stray marker cannot hide the rest of a file. */
function copiedSpans({ idioms, lines }: ParsedFile): Span[] {
  const spans: Span[] = [];
  for (const region of idioms.copiedRegions) {
    let start: number | undefined;
    for (let line = 1; line <= lines.count; line++) {
      const text = lines.text(line);
      if (start !== undefined && region.end.test(text)) {
        spans.push({ start, end: lines.span(line).end });
        start = undefined;
      }
      if (start === undefined && region.start.test(text)) start = lines.span(line).start;
    }
  }
  return spans;
}
