import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { Graph } from "../../analysis/flow/graph.js";
import { lazy } from "../../analysis/memo.js";
import type { FileResult } from "../check/file-phase.js";
import type { Format } from "./store.js";

/**
 * A line of JSON, and then the graphs, deflated. They are three quarters of a result, and a run about a few
 * files needs few of them, so they are unpacked when first asked for.
 */
export const FILE_FORMAT: Format<FileResult> = {
  write: (result) =>
    Buffer.concat([
      Buffer.from(`${JSON.stringify(result)}\n`),
      deflateRawSync(JSON.stringify(result.facts.graphs()), { level: 1 }),
    ]),
  read(bytes) {
    const lineEnd = bytes.indexOf("\n");
    const result = JSON.parse(bytes.toString("utf8", 0, lineEnd)) as FileResult;
    result.facts.graphs = unpackedLater(bytes.subarray(lineEnd + 1));
    return result;
  },
};

function unpackedLater(packed: Buffer): () => Graph[] {
  return lazy(() => JSON.parse(inflateRawSync(packed).toString()) as Graph[]);
}
