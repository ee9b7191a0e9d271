import { allFindings, findingLine } from "./findings.js";
import type { Format } from "./format.js";

export const gcc: Format = (report) =>
  allFindings(report)
    .map((finding) => `${findingLine(finding)}\n`)
    .join("");
