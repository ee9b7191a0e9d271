import type { Span } from "../../source/span.js";
import type { Graph } from "../flow/graph.js";
import type { Role } from "../tree/roles.js";
import type { UsageComment } from "../usage/model.js";

/**
 * What the project phase knows of a file. Facts are never changed once made, and are read on every run, so keep them
 * small. They are JSON data, apart from `graphs` and `pathCalls`: those are large, and the cache unpacks them when called.
 */
export interface FileFacts {
  path: string;
  role: Role;
  /** Some of the file could not be read, so it may define or use more than the facts show. */
  partial: boolean;
  executable: boolean;
  /** The options that its shebang switches on. Absent if it has none that names a shell. */
  shebangOptions?: string[];
  /** Of its top level, and then of each function. Ask `bodiesIn` for them. Look at the lists of names first, if that can spare a file. */
  graphs(): readonly Graph[];
  /** In the order of the text. */
  functions: FunctionFact[];
  /** Every use of a command's name, in the order of the text. Calls of builtins are not among them. */
  calls: Call[];
  names: NameFacts;
  /** The tokens of its `Requires:` comments. */
  required: string[];
  variables: VariableFacts;
  /** Those that the file itself shows. `Project.resolvedImports` adds the calls of loader functions. */
  imports: ImportFact[];
  pathCalls(): readonly PathCall[];
  /** The path templates of the scripts that it runs. */
  runs: string[];
  /** The top-level variables that hold a path in the project, each with its path template. */
  pathVariables: [name: string, template: string][];
  /** What each framework's Extension extracted, by its key. */
  extensions: Record<string, unknown>;
}

/** The span is the whole definition. */
export interface FunctionFact extends Span {
  name: string;
  nameSpan: Span;
  line: number;
  endLine: number;
  public: boolean;
  /** Defined inside another function. */
  nested: boolean;
  usage?: UsageComment;
  /** Defined in a branch, a loop or a subshell, or after `&&` or `||`. */
  conditional: boolean;
  /** In one of the framework's `copiedRegions`. */
  copied: boolean;
  /** It builds another name from its own, as in `"_${FUNCNAME[0]}"`. */
  usesOwnName: boolean;
  /** It runs a command whose name is computed. */
  runsComputed: boolean;
  /** Its body never looks at `$1`, `$@` or their kin, or it has a branch that works without any. False unless the comment requires one. */
  needsNoArguments: boolean;
  /** Equal for bodies that differ only in spacing. */
  digest: number;
  locals: string[];
  /** What it does with its parameters. */
  flows: Flow[];
}

/** The words of a file that may name a function. */
export interface NameFacts {
  /** All of them, apart from a function's own name inside it. */
  used: string[];
  /** Those kept in a variable or in text that is evaluated, where nothing tells whether a function is meant. */
  stored: string[];
  /** Names that are put together at run time, as globs. `%` stands for the name of some function. */
  computed: string[];
  /** Globs of the commands that `alias` and `eval` create. */
  created: string[];
  /** Names whose existence the file tests, with `command -v`, `type` or `declare -F`. */
  probed: string[];
}

/** The variables that a file shares with others: no function's locals. */
export interface VariableFacts {
  /** Set at the top level, or by `export`, `readonly` or `declare -g`. */
  declared: string[];
  /** The others that its functions set. */
  assigned: string[];
  read: string[];
  /** Those that a step of its graphs names, unless as a local of that function. */
  named: string[];
  /** Those that it makes readonly, locals too. */
  readonly: string[];
  /** Those that it sets for one command, as in `NAME=x command`. */
  passed: string[];
}

/** One argument of `source`, of a framework's importer or of a loader function. The span is the argument. */
export interface ImportFact extends Span, ImportManner {
  /** `source`, also for `.`; `bats load`; or the importer's name. */
  command: string;
  /** Path templates, as in imports/templates.ts: several for a loop's variable. */
  targets: string[];
  /** The project's function that is called here, and that runs `command`. */
  loader?: string;
}

export interface ImportManner {
  /** The path in a `# shellcheck source=` directive. */
  directive?: string;
  /** The author allows for a target that is not there, or it may be elsewhere at run time. */
  optional?: true;
  /** In a function, a branch or a subshell, so that loading the file need not load the target too. */
  conditional?: true;
  /** After a `return`, such as a load guard's, or in a branch of a function. */
  afterGuard?: true;
}

/** A call with arguments that could be paths, or parts of one. It is an import if it calls a loader function. */
export interface PathCall extends ImportManner {
  name: string;
  /** As in its `Call`. */
  start: number;
  /** Null for one that is no path, or of which nothing is known. */
  args: (PathArgument | null)[];
}

export interface PathArgument extends Span {
  targets: string[];
  /** It makes any number of words, as `"$@"` does. */
  spread?: true;
}

export interface Definition {
  file: FileFacts;
  function: FunctionFact;
}

/**
 * `command` is run where it stands, `handler` later (`trap`, `complete -F`) and `alias` in place of another
 * name; `name` only names a function (`export -f`, `unset -f`, `declare -F`, `command -v`).
 */
export type CallKind = "command" | "handler" | "alias" | "name";

export interface Call {
  name: string;
  start: number;
  kind: CallKind;
  /** The number of arguments, where the text shows it. */
  count?: number;
  /** Those of them that look like options. */
  options?: string[];
  /** The arguments that could be the name of a function or variable. The first has position 1. */
  args: NamedArgument[];
}

export interface NamedArgument {
  name: string;
  start: number;
  position: number;
}

/** A parameter that a function hands to a command. */
export interface Flow {
  parameter: number;
  /** A command's name, `RUNS`, `ASSIGNS` or `READS`. */
  command: string;
  /** Which argument of that command it becomes. */
  position: number;
  /** The later parameters follow it, as with `"$@"`. */
  rest: boolean;
}
