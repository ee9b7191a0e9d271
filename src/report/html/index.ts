import { createHash } from "node:crypto";
import { repeatsScorecard } from "../../runner/findings/scorecard.js";
import type { Report } from "../../runner/report.js";
import { counted } from "../../source/prose.js";
import type { Format, FormatContext } from "../format.js";
import { markup, type Markup } from "../markup.js";
import { coverageChart, findingsChart, percentage, scorecard } from "./charts.js";
import { pageData } from "./data.js";
import { SCRIPT } from "./script.js";
import { STYLE } from "./style.js";
import { coverageByFolder, tallyByFolder, tallyByRule, type Tally } from "./tallies.js";

/** One page that needs no other file. Totals and charts are drawn here; the script draws the findings. */
export const html: Format = (report, context) => {
  const { summary } = report;
  const problems = summary.errors + summary.warnings;
  const verdict = `${problems > 0 ? counted(problems, "problem") : "No problems"} in ${counted(summary.files, "file")}`;
  // Without a `<`, the data cannot close its element.
  const data = JSON.stringify(pageData(report, context)).replaceAll("<", "\\u003c");
  const scripts = markup`<script type="application/json" id="data">${{ source: data }}</script>
<script>${{ source: SCRIPT }}</script>`;

  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src '${digest(STYLE)}'; script-src '${digest(SCRIPT)}'">
<title>bashlint: ${context.project}: ${verdict}</title>
<style>${{ source: STYLE }}</style>
</head>
<body>
<header><h1>bashlint report: ${context.project}</h1><p>${verdict}</p></header>
<main>
${totals(report)}
${scorecard(report)}
${details(report, context)}
</main>
<footer>${versions(report)}</footer>
${problems > 0 ? scripts : ""}
</body>
</html>
`.source;
};

function digest(text: string): string {
  return `sha256-${createHash("sha256").update(text).digest("base64")}`;
}

function totals({ summary }: Report): Markup {
  const { errors, warnings, defects, fixable, suppressed, baselined, functions, documentedFunctions } =
    summary;
  const total = (label: string, value: number | string, tone = ""): Markup =>
    markup`<div><dt>${label}</dt><dd class="${value === 0 ? "" : tone}">${value}</dd></div>`;
  return markup`<dl class="totals">
${total("Defects", defects, "error")}
${total("Errors", errors, "error")}
${total("Warnings", warnings, "warning")}
${total("Fixable with --fix", fixable)}
${total("Suppressed", suppressed)}
${total("In the baseline", baselined)}
${functions > 0 ? total("Documented", percentage(documentedFunctions, functions)) : ""}
</dl>`;
}

function details(report: Report, context: FormatContext): Markup {
  const rules = tallyByRule(report);
  const folders = tallyByFolder(report);
  const coverage = coverageChart(coverageByFolder(report, context), report.summary);
  if (rules.length === 0) return markup`<div class="charts">${coverage}</div>${notices(report)}`;
  return markup`<div class="charts">
${findingsChart("rule", rules)}
${findingsChart("folder", folders)}
${coverage}
</div>
${notices(report)}
${findingsSection(rules, folders)}`;
}

function notices(report: Report): Markup | "" {
  const items = report.notices
    .filter((notice) => !repeatsScorecard(notice))
    .map(({ message }) => markup`<li>${message}</li>`);
  if (items.length === 0) return "";
  return markup`<section class="card notices" aria-label="Notices"><h2>Notices</h2><ul>${items}</ul></section>`;
}

function findingsSection(rules: readonly Tally[], folders: readonly Tally[]): Markup {
  const options = (tallies: readonly Tally[]): Markup[] =>
    tallies.map(({ name }) => markup`<option value="${name}">${name}</option>`);
  return markup`<section aria-labelledby="findings">
<h2 id="findings">Findings</h2>
<noscript><p>The list of findings needs JavaScript.</p></noscript>
<form id="filters" role="search">
<label class="wide">Search<input type="search" name="search" placeholder="Path, message or rule"></label>
<label>Severity<select name="severity"><option value="">All</option>
<option value="error">Errors</option><option value="warning">Warnings</option></select></label>
<label>Kind<select name="kind"><option value="">All</option><option value="defect">Defects</option>
<option value="convention">Conventions</option><option value="advice">Advice</option></select></label>
<label>Rule<select name="rule"><option value="">All</option>${options(rules)}</select></label>
<label>Folder<select name="folder"><option value="">All</option>${options(folders)}</select></label>
<label>Fix<select name="fix"><option value="">All</option><option value="safe">Safe</option>
<option value="unsafe">Unsafe</option><option value="none">None</option></select></label>
<button type="button" id="clear">Clear</button>
</form>
<p id="status" role="status"></p>
<div id="list"></div>
<button type="button" id="more" hidden>Show more</button>
</section>`;
}

function versions({ tool }: Report): string {
  return [
    `bashlint ${tool.version}`,
    tool.shellcheck ? `ShellCheck ${tool.shellcheck}` : "ShellCheck did not run",
    tool.bash ? `bash ${tool.bash}` : "bash did not run",
  ].join(" · ");
}
