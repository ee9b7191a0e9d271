import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { WELL_KNOWN_PROGRAMS } from "../../analysis/intent/programs.js";
import type { Definition } from "../../analysis/project/facts.js";
import { argumentsOf, BUILTINS, commandName } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { type Span, spanOf } from "../../source/span.js";
import type { SimpleCommand } from "../../syntax/nodes.js";
import type { LinkContext } from "../rule.js";
import { HANDLER_INDEX } from "./names.js";
import { isComputed } from "./uses.js";
import { globOf, valuesOf } from "./values.js";

/** What stands where `taker` expects its handler. */
export interface HandlerUse {
  taker: string;
  /** The argument, and the word that gives its value: the same, or an assignment's. */
  argument: Span;
  source: Span;
  value: string;
}

/** The builtins and programs that can do something with `status message…`. */
const REPORTERS = new Set([":", "true", "false", "echo", "logger"]);

export function handlerUses(command: SimpleCommand, file: ParsedFile): HandlerUse[] {
  const taker = commandName(command) ?? "";
  const index = HANDLER_INDEX.get(taker);
  if (index === undefined) return [];
  const args = argumentsOf(command);
  const argument = args[index];
  // `validate-type` reports a call whose arguments do not add up.
  if (!argument || args[0]?.text === "--help" || (taker === "validate" && args.length % 3 !== 1)) return [];
  return valuesOf(argument, file)
    .map((source) => ({ taker, argument: spanOf(argument), source: spanOf(source), value: globOf(source) }))
    .filter(({ value }) => /\s/.test(value) || (value !== "" && !isComputed(value) && !REPORTERS.has(value)));
}

/** `isTaker` tells whether a name such as `throwArgument` means the framework's function here. */
export function reportHandlers(
  uses: readonly HandlerUse[],
  { file, project, report }: LinkContext<unknown, unknown>,
  isTaker: (name: string) => boolean,
): void {
  const seen = new Set<number>();
  for (const { taker, argument, source, value } of uses) {
    if (seen.has(source.start) || !isTaker(taker)) continue;
    seen.add(source.start);
    const definitions = project.definitions(value);
    const mistakenFor = (what: string): void =>
      report(
        argument,
        `'${taker}' takes ${what} for its handler; put a handler, such as returnMessage, before it.`,
      );
    if (/\s/.test(value)) mistakenFor("this text");
    else if (definitions.length > 0) {
      if (definitions.every(takesNoStatus)) mistakenFor(`'${value}', which expects no status,`);
    } else if (BUILTINS.has(value) || WELL_KNOWN_PROGRAMS.has(value)) mistakenFor(`the command '${value}'`);
    else if (!project.isProvided(value) && !project.mayBeHidden(value) && !value.includes("/")) {
      const nearest = nearestName(value, project.functionNames());
      if (!nearest && project.mayLoadOutsider(file.path)) continue;
      const hint = didYouMean(nearest) || " Define it, or put a handler before it.";
      report(source, `'${taker}' hands its errors to '${value}', which is not a function.${hint}`);
    }
  }
}

/** Its comment gives its first argument a type, and that is neither a status nor the words of a message. */
function takesNoStatus({ function: { usage } }: Definition): boolean {
  const first = usage?.arguments.find(({ flags }) => flags.length === 0);
  if (!first?.type || /int|unsigned|positive|number/i.test(first.type)) return false;
  return !/status|code|message|text|arg/i.test(first.name);
}
