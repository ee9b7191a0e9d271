import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { argumentCount } from "../../analysis/project/calls/arguments.js";
import { argumentsOf, commandName } from "../../analysis/tree/commands.js";
import type { DocumentedArgument } from "../../analysis/usage/model.js";
import { counted } from "../../source/prose.js";
import { type Span, spanOf } from "../../source/span.js";
import { defineRule, type FileContext } from "../rule.js";
import { script } from "./example.js";
import { CHOICES, runtimeFunction } from "./names.js";
import { isComputed } from "./uses.js";
import { globOf, valuesOf } from "./values.js";

interface Call {
  name: string;
  /** Up to the first that may make several words. `values` are the globs of what each may be. */
  args: (Span & { values: string[] })[];
  /** Each of `args` is one word. */
  isCounted: boolean;
}

/** It may be one of the runtime's: a library's function, or one of the prelude's that takes a status. */
const CANDIDATE = /^([a-z]+::[a-z_]+|return[A-Z]\w+|catchCode|usageError)$/;

const NUMBERS = new Map([
  ["Integer", /^[+-]?[\d*]+$|^\*[+-][\d*]+$/],
  ["UnsignedInteger", /^\+?[\d*]+$/],
  ["PositiveInteger", /^\+?0*[1-9*][\d*]*$/],
]);

export default defineRule({
  id: "runtime/argument-value",
  kind: "defect",
  summary: "A function of the runtime is given arguments that it accepts.",
  description: `Reports text where a function takes a number, which usually means that a status was left out; a word that is
not one of an argument's choices, such as the unit of \`date::add\`; and more arguments than the function takes. A variable
is judged by the words that its function, or else its file, assigns to it. Too few arguments are for \`argument-count\`.`,
  level: "error",
  examples: {
    bad: [
      script("", "cp page.html site/ || returnClean site/page.html || exit $?"),
      script("date", "date::add today 1 fortnight"),
    ],
    good: [
      script("", "cp page.html site/ || returnClean $? site/page.html || exit $?"),
      script("date", "date::add today 2 weeks"),
    ],
  },
  check: ({ file, note }: FileContext<unknown, Call>) => ({
    SimpleCommand(command) {
      const name = commandName(command) ?? "";
      if (!CANDIDATE.test(name)) return;
      const words = argumentsOf(command);
      const uncounted = words.findIndex((word) => argumentCount([word]) === undefined);
      const args = words
        .slice(0, uncounted === -1 ? undefined : uncounted + 1)
        .map((word) => ({ ...spanOf(word), values: valuesOf(word, file).map(globOf) }));
      if (args.length > 0) note({ name, args, isCounted: uncounted === -1 });
    },
  }),
  linksOnlyNotes: true,
  link({ file, project, notes, report }) {
    for (const { name, args, isCounted } of notes) {
      const documented = runtimeFunction(name, file, project)?.function.usage?.arguments ?? [];
      const options = documented.filter(({ flags }) => flags.length > 0);
      const positionals = documented.filter(({ flags }) => flags.length === 0);
      // With any option but a leading `-v`, the position of an argument does not tell which it is.
      if (positionals.length === 0 || options.some((option) => option.name !== "-v")) continue;
      const [first] = args;
      if (options.length > 0 && first?.values.some((value) => value === "*") && args.length > 2) continue;
      const given = args.slice(options.length > 0 && first?.values.includes("-v") ? 2 : 0);
      for (const [index, arg] of given.entries()) {
        const parameter = positionals[index] ?? positionals.findLast(({ repeated }) => repeated);
        if (parameter) {
          const faults = arg.values.map((value) => faultIn(value, name, parameter));
          if (faults[0] && faults.every(Boolean)) report(arg, faults[0]);
        } else if (isCounted && index === positionals.length) {
          const names = positionals.map(({ name }) => name).join(", ");
          report(
            arg,
            `'${name}' takes at most ${counted(index, "argument")} (${names}); this is one too many.`,
          );
        }
      }
    }
  },
});

function faultIn(
  value: string,
  command: string,
  { name, type = "" }: DocumentedArgument,
): string | undefined {
  if (NUMBERS.get(type)?.test(value) === false && value !== "") {
    const hint = name === "status" ? " Put a status, such as $? or 1, before it." : "";
    return `'${command}' takes this for its ${name}, and it is no ${type}.${hint}`;
  }
  const choices = CHOICES.get(`${command} ${name}`);
  if (!choices || isComputed(value) || choices.includes(value)) return undefined;
  const hint = didYouMean(nearestName(value, choices)) || ` Choose from: ${choices.join(", ")}.`;
  return `'${command}' has no ${name} '${value}'.${hint}`;
}
