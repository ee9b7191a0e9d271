import type { Report, Summary } from "../../runner/report.js";
import { counted } from "../../source/prose.js";
import { markup, type Markup } from "../markup.js";
import type { Coverage, Tally } from "./tallies.js";

const ROWS_SHOWN = 8;

/** Each row is a button that sets the filter of the same name as the chart. */
export function findingsChart(filter: "rule" | "folder", tallies: readonly Tally[]): Markup {
  const scale = tallies.reduce((most, { errors, warnings }) => Math.max(most, errors + warnings), 1);
  const rows = tallies.map(({ name, errors, warnings }) => {
    const label = `${name}: ${counted(errors, "error")}, ${counted(warnings, "warning")}`;
    const bars = [bar("warning", errors + warnings, scale), bar("error", errors, scale)];
    return markup`<li><button type="button" class="row" data-filter="${filter}" value="${name}"
aria-pressed="false" aria-label="${label}" title="${label}">${cells(name, errors + warnings, bars)}</button></li>`;
  });
  const legend = markup`<span class="key error">errors</span> <span class="key warning">warnings</span>`;
  return chart(`Findings by ${filter}`, legend, rows);
}

export function coverageChart(folders: readonly Coverage[], summary: Summary): Markup | "" {
  if (folders.length === 0) return "";
  const rows = folders.map(({ name, documented, total }) => {
    const figure = `${documented} of ${total}`;
    return markup`<li class="row" title="${name}">${cells(name, figure, [bar("good", documented, total)])}</li>`;
  });
  const legend = `${summary.documentedFunctions} of ${counted(summary.functions, "function")} documented`;
  return chart("Documentation coverage", legend, rows);
}

export function scorecard({ scorecard: lines }: Report): Markup | "" {
  if (lines.length === 0) return "";
  const rows = lines.map(
    ({ rule, kind, kept, total, findings, message }) =>
      markup`<li class="row">${cells(rule, kind, [bar("good", kept, total)])}
<span class="note">${message}. <code>bashlint --only ${rule}</code> shows ${counted(findings, "finding")}.</span></li>`,
  );
  return markup`<section class="card scorecard" aria-label="Scorecard"><h2>Scorecard</h2>
<p class="legend">Rules that this project does not keep, left unreported. <code>bashlint init</code> chooses rules.</p>
<ul>${rows}</ul></section>`;
}

/** Rounded down, so that 100% means all. */
export function percentage(part: number, whole: number): string {
  return `${Math.floor((100 * part) / whole)}%`;
}

function chart(title: string, legend: Markup | string, rows: readonly Markup[]): Markup {
  const rest = rows.slice(ROWS_SHOWN);
  return markup`<section class="card" aria-label="${title}">
<h2>${title}</h2><p class="legend">${legend}</p>
<ul>${rows.slice(0, ROWS_SHOWN)}</ul>
${rest.length > 0 ? markup`<details><summary>${rest.length} more</summary><ul>${rest}</ul></details>` : ""}
</section>`;
}

function cells(name: string, figure: number | string, bars: readonly Markup[]): Markup {
  return markup`<span class="name">${name}</span> <span class="figure">${figure}</span><svg aria-hidden="true">${bars}</svg>`;
}

/** SVG, because the page's security policy forbids style attributes. */
function bar(tone: string, value: number, scale: number): Markup {
  const width = value === 0 ? 0 : Math.max((100 * value) / scale, 0.8);
  return markup`<rect class="${tone}" width="${width.toFixed(1)}%" height="100%"/>`;
}
