import type { FunctionFact } from "../analysis/project/facts.js";
import type { DocumentedArgument } from "../analysis/usage/model.js";
import { codeSpan, fenced, markdownTable, prose } from "./markdown.js";

function argumentName({ name, flags, value, repeated }: DocumentedArgument): string {
  const written = flags.length > 0 ? `${flags.join("|")}${value ? ` ${value}` : ""}` : name;
  return repeated ? `${written}...` : written;
}

export function usageLines({ name, usage }: FunctionFact): string[] {
  if (usage?.usage.length) return usage.usage.map((line) => line.replaceAll("{fn}", () => name));
  return [[name, ...(usage?.arguments ?? []).map(argumentInUsage)].join(" ")];
}

export function argumentInUsage(argument: DocumentedArgument): string {
  const { required, flags } = argument;
  const isOptional = required === false || (!required && flags.length > 0);
  return isOptional ? `[${argumentName(argument)}]` : argumentName(argument);
}

export function argumentRow(argument: DocumentedArgument): [string, string, string, string] {
  const need = argument.required === undefined ? "" : argument.required ? "required" : "optional";
  return [argumentName(argument), argument.type ?? "", need, argument.text];
}

/** The prose, led by the summary where a `Summary:` line says something else. */
export function descriptionOf({ usage }: FunctionFact): string {
  const { summary = "", description = "" } = usage ?? {};
  const squeezed = (text: string): string => text.replace(/\s+/g, " ");
  return squeezed(description).includes(squeezed(summary)) ? description : `${summary}\n\n${description}`;
}

/** A usage comment as blocks of Markdown. */
export function usageBlocks(fn: FunctionFact): string[] {
  const { usage } = fn;
  const rows = (usage?.arguments ?? [])
    .map(argumentRow)
    .map(([name, ...rest]) => [codeSpan(name), ...rest.map(prose)]);
  const returns = (usage?.returns ?? []).map(({ code, text }) => [prose(code), prose(text)]);
  return [
    usage?.deprecated === undefined ? "" : `**Deprecated.** ${prose(usage.deprecated)}`.trim(),
    prose(descriptionOf(fn)),
    fenced(usageLines(fn).join("\n")),
    rows.length > 0 ? markdownTable(["Argument", "Type", "", "Meaning"], rows) : "",
    returns.length > 0 ? markdownTable(["Status", "Meaning"], returns) : "",
    usage?.examples.length ? `Example:\n\n${fenced(usage.examples.join("\n"))}` : "",
    ...(usage?.tags ?? []).map(({ name, text }) => `**${prose(name)}:** ${prose(text)}`.trim()),
    usage?.requires?.length
      ? `**Requires:** ${usage.requires.map(({ name }) => codeSpan(name)).join(", ")}`
      : "",
  ].filter(Boolean);
}
