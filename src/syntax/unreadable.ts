import type { AndOrList, List, Pipeline, Unreadable } from "./nodes.js";
import { LATER } from "./scan.js";

export function unreadableStatement(start: number, end: number): AndOrList {
  const command: Unreadable = { type: "Unreadable", start, end, parent: LATER, redirects: [] };
  const pipeline: Pipeline = {
    type: "Pipeline",
    start,
    end,
    parent: LATER,
    commands: [command],
    operators: [],
    negated: false,
    timed: false,
  };
  return {
    type: "AndOrList",
    start,
    end,
    parent: LATER,
    pipelines: [pipeline],
    operators: [],
    background: false,
  };
}

export function unreadableList(start: number, end: number): List {
  return { type: "List", start, end, parent: LATER, statements: [unreadableStatement(start, end)] };
}
