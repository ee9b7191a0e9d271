import type { OptionSpec } from "../rules/options.js";
import type { Example, Rule } from "../rules/rule.js";
import { printableLines } from "../source/printable.js";
import { fenced } from "../report/markdown.js";

export function rolesOf({ roles }: Rule): string {
  return roles
    ? roles.map((role) => (role === "library" ? "libraries" : `${role}s`)).join(" and ")
    : "all files";
}

/** A rule in Markdown: its docs page, and what `bashlint rules ID` prints. */
export function rulePage(rule: Rule): string {
  const facts = [
    `Kind: ${rule.kind}.`,
    `Default level: ${rule.level}.`,
    `Applies to ${rolesOf(rule)}.`,
    rule.fix ? `Fix: ${rule.fix}.` : "No fix.",
  ];
  const options = Object.entries(rule.options ?? {}).map(
    ([name, spec]) => `- \`${name}\` (${typeOf(spec)}): ${spec.description}`,
  );
  const section = (title: string, blocks: string[]): string[] =>
    blocks.length > 0 ? [`## ${title}`, ...blocks] : [];
  const blocks = [
    `# ${rule.id}`,
    rule.summary,
    facts.join(" "),
    rule.description?.trim(),
    ...section("Options", options.length > 0 ? [options.join("\n")] : []),
    ...section("Reported", rule.examples.bad.map(exampleBlock)),
    ...section("Accepted", rule.examples.good.map(exampleBlock)),
  ];
  return printableLines(`${blocks.filter(Boolean).join("\n\n")}\n`);
}

function typeOf(spec: OptionSpec): string {
  const choices =
    spec.type === "boolean" ? undefined : spec.values?.map((value) => `\`${value}\``).join(", ");
  const type = {
    boolean: "true or false",
    string: choices ? `one of ${choices}` : "text",
    strings: choices ? `any of ${choices}` : "a list",
  }[spec.type];
  const isBlank = spec.default === undefined || (spec.type === "strings" && spec.default.length === 0);
  return isBlank ? type : `${type}; default \`${JSON.stringify(spec.default)}\``;
}

function exampleBlock(given: string | Example): string {
  const {
    code,
    filename,
    options,
    settings,
    files = {},
    executable,
  }: Example = typeof given === "string" ? { code: given } : given;
  const conditions = Object.entries({ ...settings, ...options, executable })
    .filter(([name, value]) => value !== undefined && name !== "frameworks")
    .map(([name, value]) => `\`${name}: ${JSON.stringify(value)}\``);
  const others = Object.entries(files).flatMap(([path, text]) => [`Beside \`${path}\`:`, fenced(text)]);
  const heading = `In \`${filename ?? "lib/db.sh"}\`${conditions.length > 0 ? `, with ${conditions.join(", ")}` : ""}:`;
  return [heading, fenced(code), ...others].join("\n\n");
}
