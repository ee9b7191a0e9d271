import { printableJson } from "../source/printable.js";
import type { Format } from "./format.js";

/** The same text as the whole report's JSON, made a file at a time. */
export const json: Format = function* (report) {
  const whole = printableJson({ ...report, files: [] });
  if (report.files.length === 0) return yield whole;
  const at = whole.indexOf('\n  "files": []') + '\n  "files": ['.length;
  yield whole.slice(0, at);
  for (const [index, file] of report.files.entries())
    yield `${index > 0 ? "," : ""}\n${printableJson(file).trimEnd()}`.replaceAll("\n", "\n    ");
  yield `\n  ${whole.slice(at)}`;
};
