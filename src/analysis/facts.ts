import type { Span } from "../source/span.js";
import type { Role } from "./file.js";
import type { UsageComment } from "./usage/model.js";

/** What the project phase knows of a file. Facts are cached as JSON and read on every run: keep them small. */
export interface FileFacts {
  path: string;
  role: Role;
  /** Some of the file could not be read, so it may define or use more than the facts show. */
  partial: boolean;
  functions: FunctionFact[];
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
  /** No path through it returns. */
  alwaysExits: boolean;
  usage: UsageComment | undefined;
}
