import type { FileReport } from "../runner/report.js";
import { findingLine, type LocatedFinding } from "./findings.js";
import type { Format } from "./format.js";
import { markup, XML_DECLARATION, type Markup } from "./markup.js";

/** A file is a suite. Each finding is a failed test, and a clean file is one that passed. */
export const junit: Format = ({ files }) => {
  const root = markup`<testsuites name="bashlint" ${counts(files)}>\n${files.map(suite)}</testsuites>`;
  return `${XML_DECLARATION}\n${root.source}\n`;
};

function counts(files: readonly FileReport[]): Markup {
  const failures = files.reduce((sum, { findings }) => sum + findings.length, 0);
  const passes = files.filter(({ findings }) => findings.length === 0).length;
  return markup`tests="${failures + passes}" failures="${failures}" errors="0" time="0"`;
}

function suite(file: FileReport): Markup {
  const { path, findings } = file;
  const cases =
    findings.length === 0
      ? markup`    <testcase name="bashlint" classname="${path}" file="${path}" time="0"/>\n`
      : findings.map((finding) => failedCase({ ...finding, path }));
  return markup`  <testsuite name="${path}" ${counts([file])}>\n${cases}  </testsuite>\n`;
}

/** Readers merge tests of one name and follow a name across runs, so it holds the fingerprint, not the line. */
function failedCase(finding: LocatedFinding): Markup {
  const { path, rule, fingerprint, severity, message } = finding;
  return markup`    <testcase name="${rule} (${fingerprint})" classname="${path}" file="${path}" time="0">
      <failure type="${severity}" message="${message}">${findingLine(finding)}</failure>
    </testcase>\n`;
}
