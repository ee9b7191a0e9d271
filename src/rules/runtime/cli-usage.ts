import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { callsNaming } from "../../analysis/project/calls/calls.js";
import type { FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import { functionAt } from "../../analysis/project/functions.js";
import type { Project } from "../../analysis/project/project.js";
import { argumentsOf, commandName } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { arithmeticNames, arithmeticWords } from "../../analysis/tree/variables/arithmetic.js";
import { type Scope, scopesOf } from "../../analysis/tree/variables/scopes.js";
import { usageOf } from "../../analysis/usage/index.js";
import { type Span, spanOf } from "../../source/span.js";
import { extractedIn } from "../extracted.js";
import { defineRule, type FileContext, type LinkContext } from "../rule.js";
import { script } from "./example.js";
import { definedAfter, reportMisspeltHook } from "./hooks.js";
import { CLI_HOOKS, isType, nearestType, optionVariable, runtimeFunction } from "./names.js";
import { isComputed, runtimeUses } from "./uses.js";
import { globOf } from "./values.js";

type Note = Span &
  (
    | { kind: "variable"; name: string }
    | { kind: "parameter"; position: string }
    | { kind: "main"; args: string[]; prefix: string }
  );
type Context = LinkContext<unknown, Note>;

/** The commands and hooks of one `cli::main`. */
interface Program {
  path: string;
  prefix: string;
  functions: FunctionFact[];
}

const wipe = (type: string, variable: string, end = 'cli::main shop "$@"'): string => `# Delete old orders.
# Argument: --keep days - ${type}. Required. How many days to keep.
shop::wipe() {
  find orders -mtime "+$${variable}" -delete
}

${end}`;

export default defineRule({
  id: "runtime/cli-usage",
  kind: "defect",
  summary: "A command line built with `cli::main` reaches its commands, hooks, options and types.",
  description: `Reports

- a \`CLI_\` variable that no option declares. A command has its own options and those of the setups above it; a hook or a
  helper has those of any command that it may serve. One that the project assigns, or that the function's comment lists
  under \`Environment:\`, is left alone;
- a command's \`$1\` or \`$2\` that its comment does not list, so that cli refuses the word;
- a type in a command's comment that \`validate\` does not know, which lets any value pass;
- \`cli::main\` without \`"$@"\`, with a prefix that no function has, or before the definition of a command;
- a misspelt \`_setup\` or \`_teardown\`.`,
  level: "error",
  examples: {
    bad: [
      script("cli", wipe("PositiveInteger", "CLI_DAYS")),
      script("cli", wipe("PositiveInt", "CLI_KEEP")),
      script("cli", wipe("PositiveInteger", "CLI_KEEP", "cli::main shop")),
    ],
    good: [script("cli", wipe("PositiveInteger", "CLI_KEEP"))],
  },
  check({ file, note }: FileContext<unknown, Note>) {
    for (const scope of scopesOf(file)) {
      const parameter = unlistedParameter(scope, file);
      if (parameter) note(parameter);
    }
    for (const node of scopesOf(file).flatMap(({ nodes }) => nodes)) {
      const reads = node.type === "ParameterExpansion" && node.prefix !== "!" ? [node] : [];
      for (const read of [...reads, ...arithmeticWords(node).flatMap(arithmeticNames)]) {
        if (read.name.startsWith("CLI_")) note({ ...spanOf(read), kind: "variable", name: read.name });
      }
      if (node.type !== "SimpleCommand" || commandName(node) !== "cli::main") continue;
      const args = argumentsOf(node);
      if (args[0])
        note({ ...spanOf(node), kind: "main", args: args.map(({ text }) => text), prefix: globOf(args[0]) });
    }
    return undefined;
  },
  link(context) {
    const { file, project, notes, report } = context;
    const programs = programsIn(project).filter(({ path }) => project.mayLoadTogether(path, file.path));
    if (programs.length === 0 || !runtimeFunction("cli::main", file, project)) return;
    for (const note of notes) {
      const message =
        note.kind === "main"
          ? faultOfMain(note, programs, context)
          : note.kind === "parameter"
            ? faultOfParameter(note, programs, context)
            : faultOfVariable(note, programs, context);
      if (message) report(note, message);
    }
    const own = new Set(programs.flatMap(({ functions }) => functions));
    const missing = programs.flatMap(hooksOf).filter((hook) => ![...own].some(({ name }) => name === hook));
    for (const fn of file.functions) {
      if (own.has(fn)) checkTypes(fn, context);
      else reportMisspeltHook(fn, missing, project, report);
    }
    for (const fn of definedAfter("cli::main", file)) {
      if (own.has(fn))
        report(fn.nameSpan, `'${fn.name}' is defined after 'cli::main', which therefore does not see it.`);
    }
  },
});

const hookOf = (name: string): string | undefined => CLI_HOOKS.find((hook) => name.endsWith(`::${hook}`));

/** A command's own name, or that of a hook's group. */
const nodeOf = (name: string): string => (hookOf(name) ? name.slice(0, name.lastIndexOf("::")) : name);

const isWithin = (node: string, group: string): boolean => `${node}::`.startsWith(`${group}::`);

const programsIn = memoizeWeakly((project: Project): Program[] =>
  [...extractedIn(project, runtimeUses)].flatMap(([path, { programs }]) => {
    const files =
      programs.length > 0 ? project.files.filter((file) => project.mayLoadTogether(path, file.path)) : [];
    const isOwn = (prefix: string, node: string): boolean =>
      isWithin(node, prefix) && !node.slice(prefix.length).includes("::_");
    return programs.map((prefix) => ({
      path,
      prefix,
      functions: files.flatMap(({ functions }) =>
        functions.filter(({ name }) => isOwn(prefix, nodeOf(name))),
      ),
    }));
  }),
);

/** Every hook that the program's groups and commands could have. */
function hooksOf({ prefix, functions }: Program): string[] {
  const groups = functions.flatMap(({ name }) => {
    const segments = nodeOf(name).split("::");
    return segments.map((_, index) => segments.slice(0, index + 1).join("::"));
  });
  return [...new Set(groups)]
    .filter((group) => isWithin(group, prefix))
    .flatMap((group) => CLI_HOOKS.map((hook) => `${group}::${hook}`));
}

function faultOfMain(
  { args, prefix }: Extract<Note, { kind: "main" }>,
  programs: Program[],
  { file, project }: Context,
): string | undefined {
  if (args.length === 1 && /^"?\$\{?@/.test(args[0] ?? "")) {
    const isInFunction = file.calls.some(
      ({ name, start }) => name === "cli::main" && functionAt(file, start),
    );
    return isInFunction ? undefined : `'cli::main' takes the prefix of the commands before "$@".`;
  }
  if (isComputed(prefix)) return undefined;
  if (args.length === 1 || /^"\$(\*|\{\*\})"$/.test(args[1] ?? ""))
    return `'cli::main' does not get the command line; write 'cli::main ${prefix} "$@"'.`;
  if (programs.some((program) => program.prefix === prefix && program.functions.length > 0)) return undefined;
  if (file.partial || !project.loadedBy(file.path).complete) return undefined;
  const hint = didYouMean(
    nearestName(
      prefix,
      file.functions.map(({ name }) => name.replace(/::.*/, "")),
    ),
  );
  return `No function is named '${prefix}' or '${prefix}::…', so there is no command to run.${hint}`;
}

function faultOfVariable(
  { name, start }: Extract<Note, { kind: "variable" }>,
  programs: Program[],
  { file, project }: Context,
): string | undefined {
  const reader = functionAt(file, start);
  if (programs.some(({ prefix, functions }) => isComputed(prefix) || functions.length === 0))
    return undefined;
  if (isOwnVariable(name, reader, file, project)) return undefined;
  const all = programs.flatMap(({ functions }) => functions);
  const variables = (functions: FunctionFact[]): string[] =>
    functions
      .flatMap(({ usage }) => usage?.arguments ?? [])
      .flatMap(({ flags }) => (flags.length > 0 ? optionVariable(flags) : []));
  // A command that other code calls has the options of its caller.
  const isRunByCli = reader && all.includes(reader) && !isCalled(reader.name, project);
  const declared = variables(isRunByCli ? all.filter((fn) => givesOptionsTo(fn.name, reader.name)) : all);
  if (declared.includes(name)) return undefined;
  if (variables(all).includes(name))
    return `'${name}' belongs to an option of another command, so it is not set here.`;
  const option = `--${name.slice(4).toLowerCase().replaceAll("_", "-")}`;
  return `No option declares '${name}'.${didYouMean(nearestName(name, declared)) || ` List '${option}' in the command's comment.`}`;
}

function isCalled(name: string, project: Project): boolean {
  return project
    .filesUsing(name)
    .some((file) => callsNaming(file, name).some((call) => call.name !== "cli::main"));
}

function isOwnVariable(
  name: string,
  reader: FunctionFact | undefined,
  file: FileFacts,
  project: Project,
): boolean {
  const setters = [...project.filesAssigning(name), ...project.filesWithLocal(name)];
  const isListed = reader?.usage?.tags?.some(({ text }) => text.split(/\W+/).includes(name)) ?? false;
  return isListed || setters.some(({ path }) => project.mayLoadTogether(path, file.path));
}

/** All options are stored before the first setup runs, so a hook also sees those of the commands below it. */
function givesOptionsTo(giver: string, reader: string): boolean {
  if (giver === reader || (hookOf(giver) && isWithin(nodeOf(reader), nodeOf(giver)))) return true;
  return hookOf(reader) !== undefined && isWithin(nodeOf(giver), nodeOf(reader));
}

function checkTypes({ usage }: FunctionFact, { project, text, report }: Context): void {
  let from = usage?.start ?? 0;
  for (const { type, required, text: meaning } of usage?.arguments ?? []) {
    if (!type || isType(type, project)) continue;
    const nearest = nearestType(type, project);
    const start = text().slice(0, usage?.end).indexOf(` ${type}.`, from) + 1;
    from = start || from;
    // In `name - Name.` the one word is a description.
    if (start === 0 || (required === undefined && !meaning && !nearest)) continue;
    const hint = didYouMean(nearest) || ` Use a known one, or define __validateType${type}.`;
    report(
      { start, end: start + type.length },
      `'${type}' is not a type that 'validate' knows, so any value passes.${hint}`,
    );
  }
}

/** cli refuses a word that no `Argument:` line accounts for. */
function faultOfParameter(
  { start, position }: Extract<Note, { kind: "parameter" }>,
  programs: Program[],
  { file, project }: Context,
): string | undefined {
  const reader = functionAt(file, start);
  if (!reader || hookOf(reader.name) || !programs.some(({ functions }) => functions.includes(reader)))
    return undefined;
  if (isCalled(reader.name, project)) return undefined;
  return `'${reader.name}' never gets $${position}: its comment lists too few arguments. Add an 'Argument:' line.`;
}

/** The first use of a positional parameter beyond those that the function's comment lists. */
function unlistedParameter({ function: fn, nodes, commands }: Scope, file: ParsedFile): Note | undefined {
  if (!fn || commands.some((command) => commandName(command) === "set")) return undefined;
  const listed = usageOf(fn, file)?.arguments.filter(({ flags }) => flags.length === 0) ?? [];
  if (listed.some(({ repeated }) => repeated)) return undefined;
  const use = nodes.find((node) => node.type === "ParameterExpansion" && Number(node.name) > listed.length);
  return use?.type === "ParameterExpansion"
    ? { ...spanOf(use), kind: "parameter", position: use.name }
    : undefined;
}
