import type { FileFacts } from "../analysis/project/facts.js";
import type { ParsedFile } from "../analysis/tree/file.js";
import type { Project } from "../analysis/project/project.js";
import type { Role } from "../analysis/tree/roles.js";
import type { Edit } from "../source/edit.js";
import type { Span } from "../source/span.js";
import type { Visitors } from "../syntax/walk.js";
import type { OptionSpecs, OptionValues } from "./options.js";
import type { Score } from "./scores.js";

export type Level = "off" | "warn" | "error";

/** A defect will misbehave, or was not checked. A convention is a rule of the house. Advice may not apply. */
export const KINDS = ["defect", "convention", "advice"] as const;
export type Kind = (typeof KINDS)[number];

/** A safe fix keeps behaviour exactly, or does the one thing that its rule is for and nothing else. */
export type Fix =
  { safe: boolean; edits: Edit[] } | { safe: boolean; action: "reencode" | "make-executable" };

/** Another place that a finding rests on. */
export interface RelatedPlace extends Span {
  /** From the project root; the finding's own file unless given. */
  path?: string;
  /** A phrase about that place, such as "grid::draw reads it again". */
  message: string;
}

export interface ReportDetails {
  related?: RelatedPlace[];
  fix?: Fix;
  /** Why a finding at a name that should change has no fix. `--fix-unsafe` passes it on. */
  whyNoRename?: string;
  /** Report as a warning even where the rule is an error. */
  warningOnly?: boolean;
  /** The author plainly means it, so it is a warning until the project has chosen its rules. */
  intended?: boolean;
}

export type Reporter = (where: Span, message: string, details?: ReportDetails) => void;

/** The file phase. Its results are cached, so a rule must read nothing but this. */
export interface FileContext<Options, Note> {
  file: ParsedFile;
  options: Options;
  /** The oldest bash to support, such as "3.2". */
  bashVersion: string | undefined;
  report: Reporter;
  /** Keeps something for `link`. It must survive JSON: use `spanOf(node)`, never a node. */
  note: (note: Note) => void;
}

/** The project phase, for one linted file. It runs every time, so keep it cheap. */
export interface LinkContext<Options, Note> {
  file: FileFacts;
  /** It may have to be read, so ask only when there is something to report. */
  text: () => string;
  /** A place in any indexed file as a message names it, such as `lib/grid.sh:7`. */
  placeOf: (path: string, offset: number) => string;
  options: Options;
  bashVersion: string | undefined;
  project: Project;
  /** Warnings will be thrown away, so a costly search for one can be left out. */
  errorsOnly: boolean;
  notes: readonly Note[];
  /** Another file's notes. Only `notesFromAllFiles` makes sure that every file has its own. */
  notesOf: (path: string) => readonly Note[];
  /** Says what the rule could not check in this file. It becomes a warning of `unchecked`, once however many rules say it. */
  reportUnchecked: (message: string) => void;
  report: Reporter;
}

export interface Example {
  code: string;
  /** From the project root; `lib/db.sh` unless given. */
  filename?: string;
  executable?: boolean;
  options?: Record<string, unknown>;
  /** The project's other files, by path. */
  files?: Record<string, string>;
  /** Top-level settings, such as `bashVersion` or `frameworks`. */
  settings?: Record<string, unknown>;
}

export interface Rule<Specs extends OptionSpecs = OptionSpecs, Note = unknown> {
  id: string;
  kind: Kind;
  /** One sentence that states the convention. */
  summary: string;
  /** Markdown for the rule's page: why, what it leaves alone, what its fix does. */
  description?: string;
  /** Its level in `recommended`. */
  level: Level;
  /** For a convention or advice: what a first run counts. Files, unless given. */
  score?: Score<OptionValues<Specs>>;
  /** The files it applies to; all of them unless given. */
  roles?: readonly Role[];
  options?: Specs;
  /** `strict` leaves it off: it needs an option, or a second run of ShellCheck. */
  optIn?: boolean;
  /** The best kind of fix that it offers. */
  fix?: "safe" | "unsafe";
  /** The codes under which ShellCheck may report the same fault. Where it does, only its finding is shown. */
  sameAs?: readonly number[];
  /** Shown in the docs and run as tests. */
  examples: { bad: (string | Example)[]; good: (string | Example)[] };
  /** Run `check` on every file of the project, whatever its role, so that `link` can read their notes. */
  notesFromAllFiles?: boolean;
  /** `link` has nothing to say of a file without notes, and is spared those. */
  linksOnlyNotes?: boolean;
  /** The file phase. `end` runs after the last node. */
  check?(context: FileContext<OptionValues<Specs>, Note>): (Visitors & { end?: () => void }) | undefined;
  /** The project phase. */
  link?(context: LinkContext<OptionValues<Specs>, Note>): void;
}

/**
 * Gives a rule's callbacks their types. Options are inferred from `options`; to type the notes,
 * annotate the context of `check`: `({ note }: FileContext<Options, Candidate>)`.
 */
export function defineRule<const Specs extends OptionSpecs = Record<never, never>, Note = never>(
  rule: Rule<Specs, Note>,
): Rule {
  return rule as unknown as Rule;
}
