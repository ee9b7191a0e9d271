import type { Role } from "../analysis/tree/roles.js";
import type { Script } from "../syntax/nodes.js";
import type { Visitors } from "../syntax/walk.js";
import type { OptionSpecs, OptionValues } from "./options.js";
import type { Reporter, Rule as BuiltInRule } from "./rule.js";

// What plugins may rely on in every later release. Built-in rules get the same objects with more
// on them, and those other members stay free to change.

export interface FileContext<Options = unknown, Note = unknown> {
  /** `path` is from the project root; `text` has LF line ends. */
  file: { path: string; text: string; role: Role; script: Script };
  options: Options;
  report: Reporter;
  /** Keeps a JSON value for `link`. */
  note: (note: Note) => void;
}

export interface LinkContext<Options = unknown, Note = unknown> {
  file: { path: string; role: Role };
  options: Options;
  notes: readonly Note[];
  project: {
    functionNames(): Iterable<string>;
    definitions(name: string): readonly {
      file: { path: string; role: Role };
      function: { name: string; line: number; public: boolean };
    }[];
  };
  report: Reporter;
}

export interface Rule<Specs extends OptionSpecs = OptionSpecs, Note = unknown> extends Pick<
  BuiltInRule<Specs>,
  "id" | "summary" | "description" | "level" | "roles" | "options" | "fix"
> {
  /** "convention" unless given. */
  kind?: BuiltInRule["kind"];
  examples?: BuiltInRule["examples"];
  /** Runs on each file. Its results are cached, so it must read nothing but its context. */
  check?(context: FileContext<OptionValues<Specs>, Note>): (Visitors & { end?: () => void }) | undefined;
  /** Runs on each linted file once the project is indexed. */
  link?(context: LinkContext<OptionValues<Specs>, Note>): void;
}

/** Gives a rule's callbacks their types. */
export function defineRule<const Specs extends OptionSpecs = Record<never, never>, Note = unknown>(
  rule: Rule<Specs, Note>,
): Rule {
  return rule as unknown as Rule;
}

/** A plugin's rule, as the engine holds it. */
export function adopt(rule: Rule): BuiltInRule {
  return { ...rule, kind: rule.kind ?? "convention", examples: rule.examples ?? { bad: [], good: [] } };
}
