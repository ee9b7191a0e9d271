import type { Span } from "../../source/span.js";

/**
 * One function, or a file's top level, as the steps that it takes. It starts at step 0, and the steps are in
 * the order in which bash first meets them. Plain JSON data.
 *
 * A subshell is a true fork: its steps start at `inside` and stop at an `end` of their own, so nothing that
 * they do reaches the steps after it. `set -e` is in no edge, since it depends on the program; see `tested`.
 */
export type Graph = Step[];

export type Step = Effect & Span & Edges;

export type StepOf<Kind extends Step["effect"]> = Extract<Step, { effect: Kind }>;

export interface Edges {
  /** Where it goes on, or goes if it succeeds. Absent if it cannot. */
  next?: number;
  /** Where it goes if it fails, or the other way of a `branch`. Absent if it cannot. */
  fail?: number;
  /** Bash ignores `set -e` here: in a condition, after `!`, or before `&&` or `||`. */
  tested?: true;
  /** What takes its failure: an `if`, `while` or `until`, or the `||` of a statement that ends at this offset. */
  caught?: "condition" | number;
  /** In a branch or a loop's body, after `&&` or `||`, or in a part of an expression that may be skipped. */
  conditional?: true;
  /** The `fork` of the innermost subshell that it is in. */
  subshell?: number;
}

export type Effect = VariableEffect | StatusEffect | ShellEffect | ControlEffect;

/** The span is the name, or for a read the expansion. A name may also be a parameter: `1`, `@`, `*` or `#`. */
export type VariableEffect =
  | { effect: "read"; name: string; use: Use }
  /** With a value, a `write` follows. `flags` has `x` for `export` and `r` for `readonly`. `local -` declares `-`. */
  | {
      effect: "declare";
      name: string;
      local: boolean;
      flags: string;
      /** A plain `declare` at a top level, which makes a local if a function loads the file. */
      localToLoader?: true;
    }
  | {
      effect: "write";
      name: string;
      /** `argument` is a name given to `read`, `printf -v` and the like; `default` is `${name:=…}`. */
      how: "assignment" | "declaration" | "loop" | "argument" | "arithmetic" | "default";
      /** The value, if it is a short literal. */
      value?: string;
      /** The value is a literal, of any length. */
      constant?: true;
      /** The variable or parameter, if the value is just `$name` or `${name:-…}`. `?` is one too. */
      from?: string;
      /** It appends, or sets one element. */
      partly?: true;
    }
  | { effect: "unset"; name: string }
  /** `$?`. */
  | { effect: "use-status" };

export type Use =
  | "value"
  /** `${name:-…}`, `${name+…}` and their kin, which allow for its absence. */
  | "guarded"
  /** `${name:?…}`. */
  | "demanded"
  /** The operand of `-z` or `-n`. */
  | "emptiness"
  /** `[@]` or `[*]`. */
  | "elements"
  /** A bare name in arithmetic. */
  | "arithmetic"
  /** A bare name that may not be read here or at all: a subscript, `-v name`, a nameref's target, text for `eval`. */
  | "mention";

/** These set `$?`, and come after the other effects of their command. The span is the command. */
export type StatusEffect =
  /** A function or a program. It has no name if that is computed, and no count if only the run can tell. */
  | { effect: "call"; name?: string; count?: number; environment?: string[] }
  /** A builtin by its name, `[[`, `((`, or else `=` for assignments alone and `>` for redirects alone. */
  | { effect: "builtin"; name: string }
  /**
   * A status that comes from the syntax: of `!`, of an `if` or `case` in which nothing ran, of a loop, of `&`, of
   * defining a function, or of waiting for a subshell or a pipeline.
   */
  | { effect: "status"; of: "!" | "if" | "case" | "loop" | "&" | "function" | "subshell" | "pipeline" };

export type ShellEffect =
  | { effect: "option"; name: string; on: boolean }
  /** `reads` are the variables that the action expands when it fires; there is no action if it `resets`. */
  | { effect: "trap"; signals: string[]; reads: string[]; resets: boolean }
  /** The span is the whole definition. */
  | { effect: "define"; name: string }
  /** `eval` or a statement that could not be read; or a variable, or options, with computed names. */
  | { effect: "unknown"; touches: "anything" | "variables" | "options" };

/** A status is a number, `last` for `$?` or none, and absent if it is computed in another way. */
export type ControlEffect =
  | { effect: "return" | "exit"; status?: number | "last"; byExec?: true }
  /** A choice that sets no status: whether a `for` has another word, or a pattern matches. */
  | { effect: "branch" }
  | {
      effect: "fork";
      /** `pipe` is any command of a pipeline but the last. */
      kind: "subshell" | "substitution" | "process" | "pipe" | "last-in-pipe" | "background";
      inside: number;
      /** The step whose status is this subshell's; for a `pipe`, only under pipefail. Absent if that is lost. */
      seenAt?: number;
    }
  /** The end of the function or file, or with `subshell` of that. There is one for success and one for failure. */
  | { effect: "end"; failed: boolean };

export function setsStatus(step: Step): step is Step & StatusEffect {
  return step.effect === "call" || step.effect === "builtin" || step.effect === "status";
}

export function assignsOrDeclares(step: Step | undefined): step is StepOf<"write" | "declare"> {
  return step?.effect === "write" || step?.effect === "declare";
}

export function makesReadonly(step: Step): step is StepOf<"declare"> {
  return step.effect === "declare" && step.flags.includes("r");
}

export type VariableStep = StepOf<"read" | "write" | "declare" | "unset">;

export function isVariableStep(step: Step): step is VariableStep {
  const { effect } = step;
  return effect === "read" || effect === "write" || effect === "declare" || effect === "unset";
}
