import { deflateRawSync, inflateRawSync } from "node:zlib";
import { lazy } from "../../analysis/memo.js";
import type { FileResult } from "../check/file-phase.js";
import type { Format } from "./store.js";

/**
 * A line of JSON, and then the graphs and the path calls, deflated. Those are four fifths of a result, and most
 * runs need them for few files, so they are unpacked when first asked for.
 */
export const FILE_FORMAT: Format<FileResult> = {
  write(result) {
    const [graphs, pathCalls] = [packed(result.facts.graphs()), packed(result.facts.pathCalls())];
    return Buffer.concat([Buffer.from(`${JSON.stringify([result, graphs.length])}\n`), graphs, pathCalls]);
  },
  read(bytes) {
    const start = bytes.indexOf("\n") + 1;
    const [result, length] = JSON.parse(bytes.toString("utf8", 0, start)) as [FileResult, number];
    result.facts.graphs = unpackedLater(bytes.subarray(start, start + length));
    result.facts.pathCalls = unpackedLater(bytes.subarray(start + length));
    return result;
  },
};

function packed(value: unknown): Buffer {
  return deflateRawSync(JSON.stringify(value), { level: 1 });
}

function unpackedLater<Value>(part: Buffer): () => Value {
  // A copy, so that the rest of the entry can go.
  const bytes = new Uint8Array(part);
  return lazy(() => JSON.parse(inflateRawSync(bytes).toString()) as Value);
}
