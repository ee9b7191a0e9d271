import type { Span } from "../../source/span.js";
import type { Graph, Step } from "../flow/graph.js";
import { commandAt } from "../flow/paths.js";
import { memoizeWeakly } from "../memo.js";
import type { Definition, FileFacts, FunctionFact } from "../project/facts.js";
import { functionAt } from "../project/functions.js";

/** A function, or a file's top level. There is one object for each, so it can be a key. */
export class Body {
  readonly file: FileFacts;
  readonly function: FunctionFact | undefined;
  readonly #position: number;
  #graph: Graph | undefined;

  constructor(file: FileFacts, position: number) {
    this.file = file;
    this.function = position === 0 ? undefined : file.functions[position - 1];
    this.#position = position;
  }

  get graph(): Graph {
    return (this.#graph ??= this.file.graphs()[this.#position] as Graph);
  }
}

/** A step of a body. */
export interface Site {
  body: Body;
  index: number;
}

const bodiesByFunction = memoizeWeakly(
  (file: FileFacts) =>
    new Map([undefined, ...file.functions].map((fn, position) => [fn, new Body(file, position)])),
);

/** The top level first. */
export function bodiesIn(file: FileFacts): Body[] {
  return [...bodiesByFunction(file).values()];
}

export function topLevelOf(file: FileFacts): Body {
  return bodiesByFunction(file).get(undefined) as Body;
}

export function bodyOf({ file, function: fn }: Definition): Body {
  return bodiesByFunction(file).get(fn) as Body;
}

export function bodyAt(file: FileFacts, offset: number): Body {
  return bodiesByFunction(file).get(functionAt(file, offset)) as Body;
}

/** The step of the command that holds a span. */
export function siteAt(file: FileFacts, span: Span): Site | undefined {
  const body = bodyAt(file, span.start);
  const index = commandAt(body.graph, span);
  return index === undefined ? undefined : { body, index };
}

export function stepAt({ body, index }: Site): Step {
  return body.graph[index] as Step;
}
