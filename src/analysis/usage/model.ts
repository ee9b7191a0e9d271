import type { Span } from "../../source/span.js";

/** The comment above a function, whichever style it is written in. */
export interface UsageComment extends Span {
  /** The first sentence or line of prose; empty if there is none. */
  summary: string;
  /** All the prose, with its line breaks. */
  description: string;
  usage: string[];
  arguments: DocumentedArgument[];
  /** The leading `<names>` of the usage lines, as far as the body cannot do without them. */
  placeholders?: string[];
  returns: { code: string; text: string }[];
  examples: string[];
  /** Undefined without a `Requires:` line. */
  requires: Requirement[] | undefined;
  /** The reason, possibly empty, if the function is deprecated. */
  deprecated: string | undefined;
  /** What no other field holds, such as `Environment:` and `Output:`, with each label as written. */
  tags?: { name: string; text: string }[];
  /** The sections that it has, even those that only say "none". */
  sections: Section[];
}

export type Section = "usage" | "arguments" | "returns" | "examples" | "output";

export interface DocumentedArgument {
  name: string;
  /** `-v` and `--verbose` for an option; empty for a positional argument. */
  flags: string[];
  /** For an option, what follows it: `file` in `--out file`, `key text` in `--set key text`. */
  value?: string;
  type: string | undefined;
  /** Undefined where the comment does not say. */
  required: boolean | undefined;
  repeated: boolean;
  text: string;
}

export interface Requirement extends Span {
  name: string;
}
