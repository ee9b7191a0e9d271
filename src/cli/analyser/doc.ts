import { resolve } from "node:path";
import type { FunctionFact } from "../../analysis/project/facts.js";
import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import type { DocumentedArgument } from "../../analysis/usage/model.js";
import { InputError } from "../../source/input-error.js";
import { printable, printableLines } from "../../source/printable.js";
import { disk } from "../../source/tree.js";
import type { ProjectFlags } from "../flags.js";
import { codeSpan, fenced, markdownTable, prose } from "../markdown.js";
import { writeOutputFile } from "../outputs.js";
import { EXIT, table } from "../terminal.js";
import { type SelectedFile, selectFiles } from "./selection.js";

/** `name` is a function, or else a path to make the reference of. */
export async function docCommand(
  name: string | undefined,
  flags: ProjectFlags & { output?: string },
): Promise<number> {
  const isPath = name !== undefined && disk.status(resolve(name)) !== undefined;
  const files = await selectFiles(isPath ? [name] : [], flags);
  const text = printableLines(name === undefined || isPath ? reference(files) : usagesOf(name, files));
  if (flags.output === undefined) process.stdout.write(text);
  else writeOutputFile(flags.output, text);
  return EXIT.clean;
}

function usagesOf(name: string, files: SelectedFile[]): string {
  const projects = [...new Map(files.map((file) => [file.project, file])).values()];
  const usages = projects.flatMap(({ project, show }) =>
    project.analysis.project
      .definitions(name)
      .map(({ file, function: fn }) => usageText(fn, show(file.path))),
  );
  if (usages.length > 0) return usages.join("\n");
  const names = projects.flatMap(({ project }) => [...project.analysis.project.functionNames()]);
  throw new InputError(`this project has no function '${name}'.${didYouMean(nearestName(name, names))}`);
}

function argumentName({ name, flags, repeated }: DocumentedArgument): string {
  const takesValue = flags.length > 0 && name !== "" && !name.startsWith("-");
  const written = flags.length > 0 ? `${flags.join("|")}${takesValue ? ` ${name}` : ""}` : name;
  return repeated ? `${written}...` : written;
}

function usageLines({ name, usage }: FunctionFact): string[] {
  if (usage?.usage.length) return usage.usage.map((line) => line.replaceAll("{fn}", () => name));
  const isOptional = ({ required, flags }: DocumentedArgument): boolean =>
    required === false || (!required && flags.length > 0);
  const words = (usage?.arguments ?? []).map((argument) =>
    isOptional(argument) ? `[${argumentName(argument)}]` : argumentName(argument),
  );
  return [[name, ...words].join(" ")];
}

function argumentRow(argument: DocumentedArgument): [string, string, string, string] {
  const need = argument.required === undefined ? "" : argument.required ? "required" : "optional";
  return [argumentName(argument), argument.type ?? "", need, argument.text];
}

function usageText(fn: FunctionFact, path: string): string {
  const { usage } = fn;
  const section = (title: string, rows: string[][]): string =>
    rows.length > 0 ? `${title}:\n${table(rows, "  ")}` : "";
  return [
    `Usage: ${usageLines(fn).join("\n       ")}\n`,
    `${usage?.description || usage?.summary || "It has no usage comment."}\n`,
    usage?.deprecated === undefined ? "" : `Deprecated. ${usage.deprecated}\n`,
    section("Arguments", usage?.arguments.map(argumentRow) ?? []),
    section("Return codes", usage?.returns.map(({ code, text }) => [code, text]) ?? []),
    section(
      "Examples",
      usage?.examples.flatMap((example) => example.split("\n").map((line) => [line])) ?? [],
    ),
    usage?.requires?.length ? `Requires: ${usage.requires.map(({ name }) => name).join(" ")}\n` : "",
    `Defined in ${printable(path)}:${fn.line}\n`,
  ]
    .filter(Boolean)
    .join("\n");
}

/** The public functions of the library files. */
function reference(files: SelectedFile[]): string {
  const chapters = files
    .map(({ path, facts }) => ({
      path: printable(path),
      functions: facts.role === "library" ? facts.functions.filter((fn) => fn.public && !fn.nested) : [],
    }))
    .filter(({ functions }) => functions.length > 0);
  if (chapters.length === 0)
    throw new InputError("there is no public function in a library file to document.");
  const anchor = anchors();
  const body = chapters.map(({ path, functions }) => ({
    contents: `- [${codeSpan(path)}](#${anchor(path)}): ${functions.map(({ name }) => `[${codeSpan(name)}](#${anchor(name)})`).join(", ")}`,
    blocks: [`## ${codeSpan(path)}`, ...functions.flatMap(entry)],
  }));
  return `${["# Function reference", body.map(({ contents }) => contents).join("\n"), ...body.flatMap(({ blocks }) => blocks)].join("\n\n")}\n`;
}

/** Heading ids as GitHub and GitLab make them, given the headings in order. */
function anchors(): (heading: string) => string {
  const seen = new Map<string, number>();
  return (heading) => {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    const count = seen.get(slug) ?? 0;
    seen.set(slug, count + 1);
    return count > 0 ? `${slug}-${count}` : slug;
  };
}

function entry(fn: FunctionFact): string[] {
  const { usage } = fn;
  const rows = (usage?.arguments ?? [])
    .map(argumentRow)
    .map(([name, ...rest]) => [codeSpan(name), ...rest.map(prose)]);
  const returns = (usage?.returns ?? []).map(({ code, text }) => [prose(code), prose(text)]);
  return [
    `### ${codeSpan(fn.name)}`,
    usage?.deprecated === undefined ? "" : `**Deprecated.** ${prose(usage.deprecated)}`.trim(),
    prose(usage?.description || usage?.summary || ""),
    fenced(usageLines(fn).join("\n")),
    rows.length > 0 ? markdownTable(["Argument", "Type", "", "Meaning"], rows) : "",
    returns.length > 0 ? markdownTable(["Status", "Meaning"], returns) : "",
    usage?.examples.length ? `Example:\n\n${fenced(usage.examples.join("\n"))}` : "",
  ].filter(Boolean);
}
