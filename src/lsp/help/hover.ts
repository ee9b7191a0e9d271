import type { Hover, MarkupContent } from "vscode-languageserver";
import type { Definition } from "../../analysis/project/facts.js";
import { codeSpan, fenced, prose } from "../../report/markdown.js";
import { argumentRow, usageLines } from "../../report/usage.js";
import { definitionsOf } from "../names/functions.js";
import { nameAt } from "../names/name-at.js";
import { definitionsAmong, usesOf } from "../names/variables.js";
import type { View } from "../names/view.js";

export function markdown(...blocks: string[]): MarkupContent {
  return { kind: "markdown", value: blocks.filter(Boolean).join("\n\n") };
}

/** A function's usage comment. It has lists where `bashlint doc` has tables, which few editors draw. */
export function usageMarkup({ file, function: fn }: Definition): MarkupContent {
  const { usage } = fn;
  const list = (title: string, items: string[] = []): string =>
    items.length > 0 ? `${title}:\n\n${items.map((item) => `- ${item}`).join("\n")}` : "";
  const item = (name: string, text: string, ...traits: string[]): string => {
    const known = traits.filter(Boolean).join(", ");
    return `${codeSpan(name)}${known && ` (${prose(known)})`}${text && `: ${prose(text.replaceAll("\n", " "))}`}`;
  };
  return markdown(
    fenced(usageLines(fn).join("\n")),
    usage?.deprecated === undefined ? "" : `**Deprecated.** ${prose(usage.deprecated)}`.trim(),
    prose(usage?.description || usage?.summary || ""),
    list(
      "Arguments",
      usage?.arguments.map(argumentRow).map(([name, type, need, text]) => item(name, text, type, need)),
    ),
    list(
      "Returns",
      usage?.returns.map(({ code, text }) => item(code, text)),
    ),
    usage?.examples.length ? `Example:\n\n${fenced(usage.examples.join("\n"))}` : "",
    `Defined in ${codeSpan(file.path)}`,
  );
}

export function hoverAt(view: View, offset: number): Hover | null {
  const found = nameAt(view, offset);
  if (!found) return null;
  const range = view.places.positions.range(found);
  if (found.kind === "files")
    return found.paths.length > 0
      ? { range, contents: markdown(found.paths.map(codeSpan).join(", ")) }
      : null;
  if (found.kind === "function") {
    const definitions = definitionsOf(view, found.name);
    const best = definitions.find(({ function: fn }) => fn.usage) ?? definitions[0];
    return best ? { range, contents: usageMarkup(best) } : null;
  }
  const [use] = definitionsAmong(usesOf(view, found.name, found.start), view.facts.path);
  if (!use) return null;
  const { lines } = view.parsed(use.path);
  const line = lines.lineAt(use.start);
  const code = fenced(lines.text(line).trim().slice(0, 200));
  return { range, contents: markdown(code, `Set in ${codeSpan(`${use.path}:${line}`)}`) };
}
