import { printable, printableJson } from "../source/printable.js";
import { allFindings, lastLine } from "./findings.js";
import type { Format } from "./format.js";

/** GitLab's Code Quality report. */
export const gitlab: Format = (report) =>
  printableJson(
    allFindings(report).map((finding) => ({
      description: printable(finding.message),
      check_name: printable(finding.rule),
      fingerprint: finding.fingerprint,
      severity: finding.severity === "error" ? "major" : "minor",
      location: { path: printable(finding.path), lines: { begin: finding.line, end: lastLine(finding) } },
    })),
  );
