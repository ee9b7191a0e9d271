import type { ParameterInformation, SignatureHelp } from "vscode-languageserver";
import type { DocumentedArgument } from "../../analysis/usage/model.js";
import { prose } from "../../report/markdown.js";
import { argumentInUsage, usageLines } from "../../report/usage.js";
import { definitionsOf } from "../names/functions.js";
import type { View } from "../names/view.js";
import { markdown } from "./hover.js";
import { typedCommand } from "./typed-command.js";

export function signatureAt(view: View, offset: number): SignatureHelp | null {
  const typed = typedCommand(view, offset);
  const [command, ...given] = typed?.words.map(({ text }) => text) ?? [];
  if (!typed || command === undefined) return null;
  const fn = definitionsOf(view, command).find((definition) => definition.function.usage)?.function;
  if (!fn?.usage) return null;
  const { arguments: documented, summary } = fn.usage;

  let label = documented.length > 0 ? fn.name : (usageLines(fn)[0] ?? fn.name);
  const parameters = documented.map((argument): ParameterInformation => {
    const start = label.length + 1;
    label += ` ${argumentInUsage(argument)}`;
    return { label: [start, label.length], documentation: markdown(prose(argument.text)) };
  });
  const active = activeArgument(documented, given, typed.current.text);
  return {
    signatures: [{ label, documentation: markdown(prose(summary)), parameters }],
    activeSignature: 0,
    // Past the end marks none.
    activeParameter: active ? documented.indexOf(active) : documented.length,
  };
}

function activeArgument(
  documented: readonly DocumentedArgument[],
  given: readonly string[],
  current: string,
): DocumentedArgument | undefined {
  const optionFor = (word: string): DocumentedArgument | undefined =>
    documented.find(({ flags }) => flags.includes(word.replace(/=.*/s, "")));
  const positional = documented.filter(({ flags }) => flags.length === 0);
  let [position, hasOptions] = [0, true];
  let awaitingValue: DocumentedArgument | undefined;
  for (const word of given) {
    const option = hasOptions ? optionFor(word) : undefined;
    if (awaitingValue) awaitingValue = undefined;
    else if (hasOptions && word === "--") hasOptions = false;
    else if (option) awaitingValue = option.value !== undefined && !word.includes("=") ? option : undefined;
    else if (!positional[position]?.repeated) position++;
  }
  if (awaitingValue) return awaitingValue;
  if (!hasOptions || !/^-(?!\d)/.test(current)) return positional[position];
  return optionFor(current) ?? documented.find(({ flags }) => flags.some((flag) => flag.startsWith(current)));
}
