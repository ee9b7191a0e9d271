import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { argumentCount } from "../../analysis/project/calls/arguments.js";
import type { FunctionFact } from "../../analysis/project/facts.js";
import { functionAt } from "../../analysis/project/functions.js";
import { namingOf } from "../../analysis/project/linking/naming.js";
import { argumentsOf, commandName } from "../../analysis/tree/commands.js";
import { flatParts } from "../../analysis/tree/words.js";
import { counted } from "../../source/prose.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Word } from "../../syntax/nodes.js";
import { requiredArguments } from "../project/argument-count.js";
import { defineRule, type FileContext, type LinkContext } from "../rule.js";
import { script } from "./example.js";
import { COLLECTION_TYPES, isType, nearestType, OBJECT_HOOKS, runtimeFunction } from "./names.js";
import { objectModelOf } from "./object-model.js";
import { isComputed } from "./uses.js";
import { globOf } from "./values.js";

/** A word as a glob, in which a leading `$this` is kept. */
interface Name extends Span {
  text: string;
}

/** A call of an `object::` function, without any `-v VARIABLE`, or of a method of `$this`. */
interface Call {
  command: Name;
  args: Name[];
  count?: number | undefined;
}

type Context = LinkContext<unknown, Call>;

const THIS = "$this";

const counter = (field: string, use: string): string => `object::class Counter
object::field Counter count Integer 0

Counter::reset() {
  object::set "$this" ${field} 0
}

${use}`;

export default defineRule({
  id: "runtime/object-usage",
  kind: "defect",
  summary: "The classes, objects, fields, field types and methods that are named exist.",
  description: `The object library finds out about a wrong name only when that line runs, and never about a misspelt \`constructor\` or
\`destructor\`. The rule also reports a constructor or method that is given fewer arguments than its comment requires.

It knows an object's class from the \`object::new\` that has its name. In a method, \`$this\` may be of the method's class or of any
that inherits from it. Names that are computed are left alone.`,
  level: "error",
  examples: {
    bad: [
      script("object", counter("cuont", "object::new visits Counter\nvisits.reset")),
      script("object", counter("count", "object::new visits Counter\nvisits.clear")),
    ],
    good: [script("object", counter("count", "object::new visits Counter\nvisits.reset"))],
  },
  check: ({ note }: FileContext<unknown, Call>) => ({
    SimpleCommand(node) {
      const [first] = node.words;
      if (!first || !(commandName(node)?.startsWith("object::") ?? nameOf(first).text.startsWith(`${THIS}.`)))
        return;
      const words = argumentsOf(node);
      const args = words.slice(words[0]?.text === "-v" && commandName(node) ? 2 : 0, 5);
      note({ command: nameOf(first), args: args.map(nameOf), count: argumentCount(words) });
    },
  }),
  link(context) {
    const { file, project, notes } = context;
    const { classes } = objectModelOf(project);
    if ((notes.length === 0 && classes.names.length === 0) || !runtimeFunction("object::new", file, project))
      return;
    for (const call of notes) {
      if (call.command.text.startsWith(THIS)) checkMethod(call.command, call.count, context);
      else checkCall(call, context);
    }
    for (const { name, start, end, kind, count, via } of project.referencesIn(file)) {
      if (kind === "name" || !name.includes(".") || project.definitions(name).length > 0) continue;
      // Tests leave arguments out on purpose, inside an assertion.
      checkMethod({ start, end, text: name }, via?.startsWith("test::") ? undefined : count, context);
    }
    for (const fn of file.functions) checkHook(fn, context);
  },
});

function nameOf(word: Word): Name {
  const [first] = flatParts(word);
  const isThis =
    first?.type === "ParameterExpansion" && first.name === "this" && /^(:?\?)?$/.test(first.operator ?? "");
  return { ...spanOf(word), text: isThis ? THIS + globOf(word).slice(1) : globOf(word) };
}

const isLiteral = (name: Name | undefined): name is Name => name !== undefined && !/[*$]/.test(name.text);

function checkCall(call: Call, context: Context): void {
  const [first, second, third] = call.args;
  switch (call.command.text.slice("object::".length)) {
    case "class":
    case "is":
      return checkClass(second, context);
    case "new":
      checkClass(second, context);
      return checkConstructor(call, context);
    case "field":
    case "shared":
      checkClass(first, context);
      return checkFieldType(third, context);
    case "get":
    case "set":
    case "ref":
      checkObject(first, context);
      return checkField(first, second, context);
    case "delete":
    case "class_of":
      return checkObject(first, context);
  }
}

/** A file that is not indexed may declare anything. */
function mayBeElsewhere(name: string, { file, project }: Context): boolean {
  return project.mayLoadOutsider(file.path) || project.mayBeUsedUnseen(name);
}

function checkClass(name: Name | undefined, context: Context): void {
  const { classes, mayBeClass } = objectModelOf(context.project);
  if (!isLiteral(name) || mayBeClass(name.text) || mayBeElsewhere(name.text, context)) return;
  const hint = didYouMean(nearestName(name.text, classes.names)) || " Declare it with 'object::class'.";
  context.report(name, `There is no class '${name.text}'.${hint}`);
}

function checkObject(name: Name | undefined, context: Context): void {
  const { classes, objectNames, mayBeClass, mayBeObject } = objectModelOf(context.project);
  if (!isLiteral(name) || objectNames.includes(name.text)) return;
  if (name.text !== "this" && (mayBeObject(name.text) || mayBeClass(name.text))) return;
  const nearest =
    name.text === "this" ? '"$this"' : nearestName(name.text, [...objectNames, ...classes.names]);
  // A library may leave it to its user to make an object.
  if (!nearest && (context.file.role === "library" || mayBeElsewhere(name.text, context))) return;
  context.report(
    name,
    `There is no object '${name.text}'.${didYouMean(nearest) || " Make it with 'object::new'."}`,
  );
}

function checkFieldType(type: Name | undefined, context: Context): void {
  const { project, report } = context;
  const { classes, mayBeClass } = objectModelOf(project);
  if (
    !isLiteral(type) ||
    COLLECTION_TYPES.includes(type.text) ||
    mayBeClass(type.text) ||
    isType(type.text, project)
  )
    return;
  const nearest =
    COLLECTION_TYPES.find((known) => known === `--${type.text.toLowerCase()}`) ??
    nearestType(type.text, project, [...classes.names, ...COLLECTION_TYPES]);
  if (!nearest && mayBeElsewhere(type.text, context)) return;
  const hint = didYouMean(nearest) || ` Use a type of 'validate', a class, ${COLLECTION_TYPES.join(" or ")}.`;
  report(type, `There is no type or class '${type.text}'.${hint}`);
}

function classesOf({ text, start }: Name, { file, project }: Context): string[] | undefined {
  const model = objectModelOf(project);
  if (text === THIS) return model.classesOfThis(functionAt(file, start)?.name ?? "");
  if (isComputed(text)) return undefined;
  const ofObject = model.classesOfObject(text.replace(THIS, "*"), file.path);
  return ofObject ?? (model.classes.has(text) && !model.objectNames.includes(text) ? [text] : undefined);
}

function checkField(object: Name | undefined, field: Name | undefined, context: Context): void {
  const classNames = object && classesOf(object, context);
  const fields = classNames && objectModelOf(context.project).fieldsOf(classNames);
  if (!fields || !isLiteral(field) || fields.includes(field.text)) return;
  const hint = didYouMean(nearestName(field.text, fields)) || " Declare it with 'object::field'.";
  context.report(field, `${classNames[0]} has no field '${field.text}'.${hint}`);
}

function checkMethod(call: Name, count: number | undefined, context: Context): void {
  const { file, project, report } = context;
  const { classes } = objectModelOf(project);
  const dot = call.text.lastIndexOf(".");
  const [object, method] = [call.text.slice(0, dot), call.text.slice(dot + 1)];
  if (object === "this") return report(call, `'this' is a variable; write "$this.${method}".`);
  const classNames = isComputed(method) ? undefined : classesOf({ ...call, text: object }, context);
  // `no-undefined-function` reports a near miss, unless the name is short.
  if (
    isLiteral(call) &&
    call.text.length >= 6 &&
    !project.isProvided(call.text) &&
    namingOf(project).nearestProvided(call.text)
  )
    return;
  if (project.isProbed(call.text, file)) return;
  if (!classNames) {
    const isMethod = classes.names.some((name) => classes.methodsOf(name).has(method));
    if (isMethod && !project.isProvided(call.text) && !project.host.isOnPath(call.text))
      checkObject({ ...call, text: object }, context);
    return;
  }
  const found = classNames.flatMap((name) => classes.methodsOf(name).get(method) ?? []);
  if (found.length > 0) return checkCount(call, found, count, context);

  if (
    classNames.some((name) => project.mayBeHidden(`${name}::${method}`)) ||
    project.host.isOnPath(call.text)
  )
    return;
  const [member] = classNames.flatMap((name) => classes.membersOf(name).get(method) ?? []);
  const methods = classNames.flatMap((name) => [...classes.methodsOf(name).keys()]);
  const hint = member ? ` Only '${member}' reaches it.` : didYouMean(nearestName(method, methods));
  report(call, `${classNames[0]} has no method '${method}'.${hint}`);
}

function checkConstructor({ args: [, className, extra], count }: Call, context: Context): void {
  const { classes } = objectModelOf(context.project);
  if (
    !className ||
    count === undefined ||
    !classes.lineageOf(className.text).every((name) => classes.has(name))
  )
    return;
  const constructor = classes.membersOf(className.text).get("constructor");
  if (constructor) checkCount(className, [constructor], count - 2, context);
  else if (extra && !context.project.mayBeHidden(`${className.text}::constructor`))
    context.report(extra, `${className.text} has no constructor to take this argument.`);
}

function checkCount(
  where: Span,
  names: string[],
  count: number | undefined,
  { project, report }: Context,
): void {
  const lists = names.flatMap((name) => project.definitions(name).map(requiredArguments));
  const [required] = lists;
  if (count === undefined || !required || lists.some(({ length }) => length <= count)) return;
  report(
    where,
    `The comment of '${names[0]}' requires ${counted(required.length, "argument")} (${required.join(", ")}), but this call gives ${count || "none"}.`,
  );
}

function checkHook({ name, nameSpan }: FunctionFact, { project, report }: Context): void {
  const [, className = "", member = ""] = /^(.+)::([^:]+)$/.exec(name) ?? [];
  if (!objectModelOf(project).classes.has(className) || OBJECT_HOOKS.includes(member)) return;
  const bare = member.replace(/^_+/, "");
  const hook = OBJECT_HOOKS.includes(bare) ? bare : nearestName(bare, OBJECT_HOOKS, 2);
  if (!hook || hook[0] !== bare[0]?.toLowerCase() || project.definitions(`${className}::${hook}`).length > 0)
    return;
  const isCalled = project.files.some(({ names }) =>
    [...names.used, ...names.computed].some((word) => word === name || word.endsWith(`.${member}`)),
  );
  if (!isCalled) report(nameSpan, `Nothing runs '${name}'. Did you mean '${className}::${hook}'?`);
}
