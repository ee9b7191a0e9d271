import { resolve } from "node:path";
import type { FunctionFact } from "../../analysis/project/facts.js";
import { didYouMean, nearestName } from "../../analysis/intent/nearest.js";
import { codeSpan } from "../../report/markdown.js";
import { argumentRow, descriptionOf, usageBlocks, usageLines } from "../../report/usage.js";
import { InputError } from "../../source/input-error.js";
import { printable, printableLines } from "../../source/printable.js";
import { disk } from "../../source/tree.js";
import type { ProjectFlags } from "../flags.js";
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

function usageText(fn: FunctionFact, path: string): string {
  const { usage } = fn;
  const section = (title: string, rows: string[][]): string =>
    rows.length > 0 ? `${title}:\n${table(rows, "  ")}` : "";
  return [
    `Usage: ${usageLines(fn).join("\n       ")}\n`,
    `${descriptionOf(fn) || "It has no usage comment."}\n`,
    usage?.deprecated === undefined ? "" : `Deprecated. ${usage.deprecated}\n`,
    section("Arguments", usage?.arguments.map(argumentRow) ?? []),
    section("Return codes", usage?.returns.map(({ code, text }) => [code, text]) ?? []),
    section(
      "Examples",
      usage?.examples.flatMap((example) => example.split("\n").map((line) => [line])) ?? [],
    ),
    (usage?.tags ?? []).map(tagText).join(""),
    usage?.requires?.length ? `Requires: ${usage.requires.map(({ name }) => name).join(" ")}\n` : "",
    `Defined in ${printable(path)}:${fn.line}\n`,
  ]
    .filter(Boolean)
    .join("\n");
}

function tagText({ name, text }: { name: string; text: string }): string {
  return text.includes("\n") ? `${name}:\n${text.replace(/^(?=.)/gm, "  ")}\n` : `${name}: ${text}\n`;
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
    blocks: [
      `## ${codeSpan(path)}`,
      ...functions.flatMap((fn) => [`### ${codeSpan(fn.name)}`, ...usageBlocks(fn)]),
    ],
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
