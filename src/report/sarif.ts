import type { Rule } from "../rules/rule.js";
import type { FindingEdit, Notice, Range } from "../runner/report.js";
import { printable, printableJson } from "../source/printable.js";
import { compareText } from "../source/prose.js";
import { allFindings, type LocatedFinding } from "./findings.js";
import type { Format, FormatContext } from "./format.js";
import { ruleHelp } from "./rule-help.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

export const sarif: Format = (report, { rules }) => {
  const findings = allFindings(report);
  const ids = [...new Set(findings.map(({ rule }) => rule))].sort(compareText);
  const run = {
    tool: {
      driver: {
        name: report.tool.name,
        version: report.tool.version,
        rules: ids.map((id) => descriptor(id, rules)),
      },
    },
    columnKind: "unicodeCodePoints",
    invocations: [
      { executionSuccessful: true, toolExecutionNotifications: report.notices.map(notification) },
    ],
    artifacts: report.files.map(({ path }) => ({ location: artifactLocation(path) })),
    results: findings.map((finding) => result(finding, ids.indexOf(finding.rule))),
  };
  return printableJson({ version: "2.1.0", $schema: SCHEMA, runs: [run] });
};

function descriptor(id: string, rules: FormatContext["rules"]): object {
  const rule = rules.get(id);
  const { summary, url } = ruleHelp(id, rules);
  const help = [summary, rule?.description?.trim(), url && `See ${url}`].filter(Boolean);
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: help.join("\n\n"), markdown: [...help, ...examples(rule)].join("\n\n") },
    helpUri: url,
    defaultConfiguration: rule && { level: rule.level === "error" ? "error" : "warning" },
  };
}

/** An example that is an object depends on options or other files, and would mislead without them. */
function examples(rule: Rule | undefined): string[] {
  const bad = rule?.examples.bad.find((example) => typeof example === "string");
  const good = rule?.examples.good.find((example) => typeof example === "string");
  return bad && good ? ["Reported:", codeBlock(bad), "Accepted:", codeBlock(good)] : [];
}

/** Indented, because shell code may hold any run of backticks. */
function codeBlock(code: string): string {
  return code.trimEnd().replace(/^/gm, "    ");
}

function notification({ code, message }: Notice): object {
  return { descriptor: { id: code }, level: "note", message: plainMessage(message) };
}

function result(finding: LocatedFinding, ruleIndex: number): object {
  const { path, fix } = finding;
  return {
    ruleId: finding.rule,
    ruleIndex,
    level: finding.severity,
    message: plainMessage(finding.message),
    locations: [{ physicalLocation: { artifactLocation: artifactLocation(path), region: region(finding) } }],
    relatedLocations: finding.related?.map((place, id) => ({
      id,
      physicalLocation: { artifactLocation: artifactLocation(place.path), region: region(place) },
      message: plainMessage(place.message),
    })),
    partialFingerprints: { "bashlint/v1": finding.fingerprint },
    // SARIF can say only replacements of text, so a fix that is an action is left out.
    fixes: fix && "edits" in fix && fix.edits.length > 0 ? [textFix(path, fix.edits, fix.safe)] : undefined,
  };
}

function textFix(ownPath: string, edits: readonly FindingEdit[], safe: boolean): object {
  const pathOf = (edit: FindingEdit): string => edit.path ?? ownPath;
  return {
    description: { text: safe ? "Applied by --fix." : "Applied by --fix-unsafe; it may change behaviour." },
    artifactChanges: [...new Set(edits.map(pathOf))].map((path) => ({
      artifactLocation: artifactLocation(path),
      replacements: edits
        .filter((edit) => pathOf(edit) === path)
        .map((edit) => ({ deletedRegion: region(edit), insertedContent: { text: edit.text } })),
    })),
    properties: { safe },
  };
}

/** Even in plain text, SARIF reads `{0}` as a placeholder and `[a](b)` as a link, which has no escape. */
function plainMessage(text: string): { text: string } {
  return { text: printable(text).replace(/[{}]/g, "$&$&").replaceAll("](", "] (") };
}

function region({ line, column, endLine, endColumn }: Range): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function artifactLocation(path: string): object {
  return { uri: path.replace(/[^\w./~-]/gu, percentEncoded), uriBaseId: "%SRCROOT%" };
}

/** A lone surrogate stands for a byte that was not UTF-8; `encodeURIComponent` would throw on it. */
function percentEncoded(character: string): string {
  const bytes = /\p{Cs}/u.test(character)
    ? Buffer.of(character.charCodeAt(0) & 0xff)
    : Buffer.from(character);
  return bytes.toString("hex").toUpperCase().replace(/../g, "%$&");
}
