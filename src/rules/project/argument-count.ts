import { memoize, memoizeWeakly } from "../../analysis/memo.js";
import { contextsOf } from "../../analysis/program/contexts.js";
import { callsNaming } from "../../analysis/project/calls/calls.js";
import type { Definition, FileFacts } from "../../analysis/project/facts.js";
import type { Reference } from "../../analysis/project/linking/references.js";
import type { Project } from "../../analysis/project/project.js";
import { bodyOf, type Site, siteAt, stepAt } from "../../analysis/summary/bodies.js";
import { applied, isOn, optionsOf } from "../../analysis/summary/options.js";
import { boundTwice, parametersOf } from "../../analysis/summary/parameters.js";
import { counted } from "../../source/prose.js";
import type { Span } from "../../source/span.js";
import { defineRule, type LinkContext, type RelatedPlace } from "../rule.js";

const copy = `# Copy a table.
# Argument: from - String. Required. The table to read.
# Argument: to - String. Required. The table to write.
db::copy() { echo "$1" "$2"; }
`;

export default defineRule({
  id: "argument-count",
  kind: "defect",
  summary: "A call gives a function as many arguments as its comment and its body ask for.",
  description: `Reports a call, also through a wrapper such as \`catchEnvironment\`, that gives

- fewer arguments than the usage comment marks as required. A documented option and its value are not counted. Where no
  argument is marked, the \`<names>\` of a line such as \`Usage: copy <from> <to>\` count, up to the first that the body
  tests or has a default for, unless many calls leave them out;
- fewer than the body reads with no default, where a script makes the call under \`set -u\`, or the body has \`\${2:?}\`;
- more than the body reads, if the comment agrees with the body or ten times as many calls do. The extra words are often
  a command that has lost its \`&&\`. A body with \`$@\`, \`$#\`, \`shift\` or \`eval\` may take any number.

It also reports two locals that are bound to the same parameter and never changed, where they have different
defaults, or the comment or a call has an argument that is never read.

It leaves alone calls with \`"$@"\`, an array, an unquoted expansion, a glob, \`--help\` or only
long options; calls that are fed standard input; functions that evidently work without arguments; and tests, which
leave arguments out on purpose.`,
  level: "warn",
  roles: ["library", "script"],
  examples: {
    bad: [
      `${copy}db::backup() { db::copy users; }`,
      `${copy}db::backup() { db::copy users old_users echo done; }`,
      `db::copy() { local from=$1 to=$1; cp "$from" "$to"; }\ndb::backup() { db::copy users old_users; }`,
    ],
    good: [`${copy}db::backup() { db::copy users old_users; }`, `${copy}db::backup() { db::copy "$@"; }`],
  },
  link(context) {
    const { file, project, report } = context;
    for (const reference of project.referencesIn(file)) {
      const { name, count, options } = reference;
      if (count === undefined || project.definitions(name).length === 0) continue;
      const { fewest, most } = safeCounts(project)(name);
      if (count >= fewest && count <= most && !options) continue;
      const call = { definitions: project.resolve(name, file), ...reference, count };
      const fault =
        fewerThanDocumented(call, context) ?? fewerThanRead(call, context) ?? moreThanRead(call, context);
      if (fault) report(reference, fault.message, { related: fault.related && [fault.related] });
    }
    for (const fn of file.functions) reportBoundTwice({ file, function: fn }, context);
  },
});

type Context = LinkContext<unknown, never>;

interface CountedCall extends Reference {
  count: number;
  definitions: readonly Definition[];
}

interface Fault {
  message: string;
  related?: RelatedPlace;
}

/** The numbers of arguments that suit every function of a name. */
const safeCounts = memoizeWeakly((project: Project) =>
  memoize((name: string) => {
    let [fewest, most] = [0, Infinity];
    for (const definition of project.definitions(name)) {
      const { needed, highest = Infinity } = parametersOf(bodyOf(definition));
      fewest = Math.max(fewest, requiredArguments(definition).length, needed.at(-1)?.number ?? 0);
      most = Math.min(most, highest);
    }
    return { fewest, most };
  }),
);

/** The first fault, if each definition that the name can mean has one. */
function forEvery(
  { definitions }: CountedCall,
  faultOf: (definition: Definition) => Fault | undefined,
): Fault | undefined {
  return definitions[0] && definitions.every(faultOf) ? faultOf(definitions[0]) : undefined;
}

function fewerThanDocumented(call: CountedCall, { project }: Context): Fault | undefined {
  return forEvery(call, (definition) => {
    const required = requiredArguments(definition);
    const given = Math.max(0, call.count - wordsOfOptions(call, definition));
    if (given >= required.length) return undefined;
    if (definition.function.usage?.placeholders) {
      // `<name>` is also written for an argument that may be left out, and then many calls do.
      const { fitting, others } = tally(call.name, (count) => count >= required.length, project);
      if (others > 2 && fitting < MAJORITY * others) return undefined;
    }
    const besides = given < call.count ? " besides its options" : "";
    return {
      message: `The comment of '${call.name}' requires ${counted(required.length, "argument")} (${required.join(", ")}), but this call gives ${given || "none"}${besides}.`,
    };
  });
}

/** How many of a call's words are options that the comment lists, or their values. */
function wordsOfOptions({ options = [] }: CountedCall, { function: { usage } }: Definition): number {
  return options.reduce((words, option) => {
    const listed = usage?.arguments.find(({ flags }) => flags.includes(option.replace(/=$/, "")));
    return words + (!listed ? 0 : listed.value === undefined || option.endsWith("=") ? 1 : 2);
  }, 0);
}

function fewerThanRead(call: CountedCall, { file, project, placeOf }: Context): Fault | undefined {
  return forEvery(call, (definition) => {
    const body = bodyOf(definition);
    const lacking = parametersOf(body).needed.find(({ number }) => number > call.count);
    if (!lacking) return undefined;
    const read = { body, index: lacking.index };
    const step = stepAt(read);
    let reason = "it demands";
    if (step.effect !== "read" || step.use !== "demanded") {
      const entry = scriptWithNounset(call, file, read, project);
      if (!entry || !project.mayLoadTogether(entry.path, definition.file.path)) return undefined;
      reason = `${entry === file ? "this script" : entry.path} runs it under 'set -u', and it reads`;
    }
    const { path } = definition.file;
    return {
      message: `This call gives '${call.name}' ${call.count ? counted(call.count, "argument") : "no argument"}, but ${reason} $${lacking.number} at ${placeOf(path, step.start)}.`,
      related: { ...step, path, message: `'${call.name}' reads $${lacking.number}` },
    };
  });
}

/** A script that makes the call, and still has `set -u` on at that step of the callee. */
function scriptWithNounset(call: Span, file: FileFacts, read: Site, project: Project): FileFacts | undefined {
  const site = siteAt(file, call);
  const change = optionsOf(project).optionsAt(read);
  if (!site || change === undefined) return undefined;
  return contextsOf(project)
    .contextsAt(site)
    .find(({ options }) => isOn(applied(options, change), "nounset"))?.entry;
}

/** So many calls that fit, for each that does not, show what the function is meant to take. */
const MAJORITY = 10;

function moreThanRead(call: CountedCall, { project, placeOf }: Context): Fault | undefined {
  // A wrapper's callback is given whatever the wrapper has.
  if (call.via) return undefined;
  return forEvery(call, (definition) => {
    const { highest } = parametersOf(bodyOf(definition));
    if (highest === undefined || call.count <= highest) return undefined;
    const listed = documentedCount(definition);
    if (listed === undefined) {
      const { fitting, others } = tally(call.name, (count) => count <= highest, project);
      if (fitting < MAJORITY * others) return undefined;
    } else if (listed !== highest) return undefined;
    const { path } = definition.file;
    const { nameSpan } = definition.function;
    return {
      message: `This call gives '${call.name}' ${counted(call.count, "argument")}, but it reads ${highest ? `only ${highest}` : "none"} (${placeOf(path, nameSpan.start)}).`,
      related: { ...nameSpan, path, message: `'${call.name}' is defined` },
    };
  });
}

/** Undefined where the comment lists no arguments, and does not say that there are none. */
function documentedCount({ function: { usage } }: Definition): number | undefined {
  if (!usage || (usage.arguments.length === 0 && !usage.sections.includes("arguments"))) return undefined;
  return usage.arguments.some(({ repeated, flags }) => repeated || flags.length > 0)
    ? Infinity
    : usage.arguments.length;
}

/** For each number of arguments, how many calls of a name give it. */
const callCounts = memoizeWeakly((project: Project) =>
  memoize((name: string) => {
    const times = new Map<number, number>();
    for (const file of project.filesUsing(name))
      for (const { name: command, count } of callsNaming(file, name))
        if (command === name && count !== undefined) times.set(count, (times.get(count) ?? 0) + 1);
    return times;
  }),
);

function tally(
  name: string,
  fits: (count: number) => boolean,
  project: Project,
): { fitting: number; others: number } {
  const calls = { fitting: 0, others: 0 };
  for (const [count, times] of callCounts(project)(name)) calls[fits(count) ? "fitting" : "others"] += times;
  return calls;
}

function reportBoundTwice(definition: Definition, { project, text, report }: Context): void {
  const body = bodyOf(definition);
  const defaultOf = ({ end }: Span): string | undefined =>
    /^="?\$\{\d+:?-([^}\n]+)/.exec(text().slice(end, end + 200))?.[1];
  for (const { first, second, number } of boundTwice(body)) {
    const { numbers, highest } = parametersOf(body);
    const counts = callCounts(project)(definition.function.name).keys();
    const isOneUnread = Math.max(documentedCount(definition) ?? 0, highest ?? 0, ...counts) > numbers.size;
    const defaults = new Set([first, second].flatMap((write) => defaultOf(write) ?? []));
    if (!isOneUnread && defaults.size < 2) continue;
    report(
      second,
      `'${first.name}' and '${second.name}' are both bound to $${number}. Was one meant for another argument?`,
      {
        related: [{ ...first, message: `'${first.name}' is bound to $${number}` }],
      },
    );
  }
}

export function requiredArguments({ function: { usage, needsNoArguments } }: Definition): string[] {
  if (!usage || needsNoArguments) return [];
  if (usage.placeholders) return usage.placeholders;
  const required = usage.arguments.filter(
    ({ name, flags, required }) => required && flags.length === 0 && /\w/.test(name),
  );
  return required.map(({ name }) => name);
}
