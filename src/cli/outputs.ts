import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { catalogWith } from "../config/built-in.js";
import { choiceHint } from "../config/catalog.js";
import { isConfigPlace } from "../config/locate.js";
import type { FormatContext } from "../report/format.js";
import { FORMAT_NAMES, loadFormat } from "../report/index.js";
import { isShellFile } from "../runner/discover/file-kind.js";
import type { Report } from "../runner/report.js";
import type { Run } from "../runner/findings/run.js";
import { type Session, shownPath } from "../runner/session.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { isWithin } from "../source/paths.js";
import { disk } from "../source/tree.js";
import type { CheckFlags } from "./flags.js";
import { columnsOf, tell, usesColor } from "./terminal.js";

export interface Output {
  format: string;
  /** The terminal unless given. */
  file: string | undefined;
}

/** The formats that a file's ending promises. */
const FORMATS_BY_ENDING: Record<string, string> = {
  ".json": "json",
  ".sarif": "sarif",
  ".html": "html",
  ".xml": "checkstyle",
};

/** The formats that can share a stream. Each of the others is one document. */
const LINE_FORMATS = ["stylish", "gcc", "github"];

export function planOutputs({ format: chosen, output }: CheckFlags): Output[] {
  const format = chosen ?? ["stylish"];
  const outputs = format.map((given): Output => {
    const [name = "", ...rest] = given.split(":");
    if (!FORMAT_NAMES.includes(name))
      throw new InputError(`--format: unknown format '${name}'.${choiceHint(name, FORMAT_NAMES)}`);
    const file = rest.length > 0 ? rest.join(":") : output;
    return { format: name, file: file === "-" ? undefined : file };
  });
  if (output !== undefined && (format.length > 1 || format[0]?.includes(":"))) {
    throw new InputError("-o is for a single format; write --format NAME:FILE for each.");
  }
  const documents = outputs.filter(
    ({ format, file }) => file === undefined && !LINE_FORMATS.includes(format),
  );
  if (documents[0] && outputs.filter(({ file }) => file === undefined).length > 1) {
    const { format } = documents[0];
    tell(
      `several reports go to stdout, where no program can read the ${format} one; write '-f ${format}:FILE'.`,
    );
  }
  const files = outputs.flatMap(({ file }) => (file === undefined ? [] : resolve(file)));
  for (const [index, file] of files.entries()) {
    if (files.indexOf(file) !== index)
      throw new InputError(`--format: two formats would be written to ${file}.`);
    if (disk.status(file)?.kind === "directory")
      throw new InputError(`--format: ${file} is a directory, not a file to write to.`);
    if (isShellFile(disk, file) || isConfigPlace(file))
      throw new InputError(
        `${file} is a shell or configuration file; the report will not be written over it.`,
      );
  }
  const promised = chosen ? undefined : FORMATS_BY_ENDING[extname(output ?? "").toLowerCase()];
  if (promised) tell(`${output} gets plain text, whatever its name; add a format, such as '-f ${promised}'.`);
  return outputs;
}

export async function writeOutputs(
  outputs: readonly Output[],
  { report, run, session }: { report: Report; run: Run; session: Session },
  terminal: NodeJS.WriteStream,
  colorFlag: boolean | undefined,
): Promise<void> {
  const linted = new Map(
    run.projects.flatMap(({ layout, files }) =>
      files.map(({ path, functions }) => {
        const { absolutePath, source } = layout.fileAt(path);
        return [shownPath(absolutePath, session), { source, functions }];
      }),
    ),
  );
  const context: Omit<FormatContext, "color" | "width"> = {
    project: projectName(run, session),
    rules: new Map([...catalogWith(), ...run.projects.flatMap(({ layout }) => [...layout.config.catalog])]),
    textOf: (path) => linted.get(path)?.source.text,
    functionsOf: (path) => linted.get(path)?.functions ?? { total: 0, documented: 0 },
  };
  // Files come first: a reader that closes the pipe ends the process.
  for (const { format, file } of outputs.toSorted((a, b) => Number(!a.file) - Number(!b.file))) {
    const color = file === undefined ? usesColor(colorFlag, terminal) : colorFlag === true;
    const width = file === undefined ? columnsOf(terminal) : undefined;
    const text = (await loadFormat(format))(report, { ...context, color, width });
    if (file === undefined) await print(text, terminal);
    else if (linted.has(shownPath(resolve(file), session)))
      throw new InputError(`${file} was linted; the report will not be written over it.`);
    else writeOutputFile(file, text);
    if (format === "sarif") tellOfGitHubLimit(report);
  }
}

/** The project that holds all the others, or else the working directory. */
function projectName({ projects }: Run, { cwd }: Session): string {
  const roots = projects.map(({ layout }) => layout.root);
  return basename(roots.find((outer) => roots.every((root) => isWithin(outer, root))) ?? cwd);
}

const MOST_SARIF_RESULTS = 25_000;

/** The report stays whole, since other readers have no such limit. */
function tellOfGitHubLimit({ summary }: Report): void {
  const results = summary.errors + summary.warnings;
  if (results <= MOST_SARIF_RESULTS) return;
  tell(
    `The SARIF report has ${results} results, and GitHub rejects more than ${MOST_SARIF_RESULTS}. Report fewer with --quiet, a baseline or --shard.`,
  );
}

export function writeOutputFile(file: string, text: string | Iterable<string>): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    const descriptor = openSync(file, "w");
    try {
      for (const piece of inPieces(text)) writeFileSync(descriptor, piece);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new InputError(`${file}: cannot be written: ${reasonOf(error)}`);
  }
}

/** Waits for a slow reader, or the whole text would pile up in memory. It stops at one that has gone. */
async function print(text: string | Iterable<string>, terminal: NodeJS.WriteStream): Promise<void> {
  for (const piece of inPieces(text)) {
    if (await new Promise((done) => terminal.write(piece, done))) return;
  }
}

const PIECE_LENGTH = 30_000;

/** Joins small pieces, since each write is a system call. */
function* inPieces(text: string | Iterable<string>): Generator<string> {
  let pending = "";
  for (const piece of typeof text === "string" ? [text] : text) {
    pending += piece;
    if (pending.length < PIECE_LENGTH) continue;
    yield pending;
    pending = "";
  }
  if (pending) yield pending;
}
