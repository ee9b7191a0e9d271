import { isNamedToPrint } from "../../analysis/intent/command-names.js";
import { BUILTINS } from "../../analysis/tree/commands.js";
import {
  MIN_LIBRARIES_FOR_CONVENTION,
  isApplication,
  owningProgram,
  programsLoading,
} from "../../analysis/intent/own-libraries.js";
import { WELL_KNOWN_PROGRAMS } from "../../analysis/intent/programs.js";
import type { Project } from "../../analysis/project/project.js";
import type { Span } from "../../source/span.js";
import { oncePerProject } from "../once-per-project.js";
import type { LinkContext } from "../rule.js";

export type Note =
  /** One without a message is not reported, and only counts towards a convention. */
  | {
      kind: "effect";
      where: Span;
      statement: number;
      call: string | undefined;
      options?: string[];
      /** It is of a kind that a program may do for itself, unlike printing or leaving. */
      setsUp: boolean;
      message: string | undefined;
    }
  /** The options that a script sets as it starts. */
  | { kind: "starts"; options: string[] }
  /** The file's functions that only define and assign. */
  | { kind: "inert"; names: string[] };

/** This many calls of one command make a convention. */
const MIN_CALLS_FOR_CONVENTION = 5;

/** Whether the rest of the project shows an effect to be its way of doing things. */
export function isProjectConvention(
  { call, options, setsUp }: Extract<Note, { kind: "effect" }>,
  context: LinkContext<unknown, Note>,
): boolean {
  if (call && isDeclaration(call, context)) return true;
  return (!!options && repeatsPrograms(options, context)) || (setsUp && isOwnSetUp(call, context));
}

const loadCounts = oncePerProject<Note, Map<string, number>>(({ project, notesOf }) => {
  const counts = new Map<string, number>();
  for (const note of project.files.flatMap(({ path }) => notesOf(path))) {
    if (note.kind !== "effect") continue;
    for (const each of note.call ? [note.call] : (note.options ?? []))
      counts.set(each, (counts.get(each) ?? 0) + 1);
  }
  return counts;
});

/** How often the project's libraries, as they load, call a command or make a setting. */
function timesAtLoad(name: string, context: LinkContext<unknown, Note>): number {
  return loadCounts(context).get(name) ?? 0;
}

/** An application's own set-up. What is loaded with `require` is a module that any program may use. */
function isOwnSetUp(call: string | undefined, context: LinkContext<unknown, Note>): boolean {
  const { file, project } = context;
  if (project.idioms.importers.some(({ command }) => command === "require")) return false;
  const isUsual =
    call === undefined || call === "umask"
      ? owningProgram(file.path, project) !== undefined
      : isOwnStep(call, project) && librariesWithSteps(context) >= MIN_LIBRARIES_FOR_CONVENTION;
  return isUsual && isApplication(project);
}

function isOwnStep(call: string, project: Project): boolean {
  return project.definitions(call).length > 0 && !isNamedToPrint(call);
}

const librariesWithSteps = oncePerProject<Note, number>(({ project, notesOf }) => {
  const takesStep = (note: Note): boolean => note.kind === "effect" && isOwnStep(note.call ?? "", project);
  return project.files.filter(({ path }) => notesOf(path).some(takesStep)).length;
});

/** Libraries that restate their programs' options, as a habit, change nothing. */
function repeatsPrograms(options: string[], context: LinkContext<unknown, Note>): boolean {
  const { file, project, notesOf } = context;
  if (options.some((option) => timesAtLoad(option, context) < MIN_LIBRARIES_FOR_CONVENTION)) return false;
  const setsAll = (note: Note): boolean =>
    note.kind === "starts" && options.every((option) => note.options.includes(option));
  const programs = programsLoading(file.path, project);
  return programs.length > 0 && programs.every((path) => notesOf(path).some(setsAll));
}

/** A command that the project's libraries call as they load, time and again, is how it declares things. */
function isDeclaration(name: string, context: LinkContext<unknown, Note>): boolean {
  if (BUILTINS.has(name) || WELL_KNOWN_PROGRAMS.has(name) || name.includes("/") || isNamedToPrint(name))
    return false;
  return timesAtLoad(name, context) >= MIN_CALLS_FOR_CONVENTION;
}
