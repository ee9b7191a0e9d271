export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #ffffff; --sunk: #f5f6f8; --line: #d9dde3; --edge: #858e9b;
  --text: #1b2028; --quiet: #586170; --accent: #1558c0; --chosen: #e6effd;
  --error: #bf2431; --error-bar: #cf3341; --error-wash: #fcdfe1;
  --warning: #855600; --warning-bar: #e8b03a; --warning-wash: #fcedc2;
  --good: #1a7244;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #101318; --card: #191e26; --sunk: #12161c; --line: #2e3641; --edge: #6c7787;
    --text: #e4e8ee; --quiet: #9ba6b5; --accent: #82b4ff; --chosen: #1e3050;
    --error: #ff8f96; --error-bar: #e8535f; --error-wash: #55232a;
    --warning: #f0c35c; --warning-bar: #f0c35c; --warning-wash: #493a14;
    --good: #5fcb90;
  }
}
.error { --tone: var(--error); --bar: var(--error-bar); --wash: var(--error-wash); }
.warning { --tone: var(--warning); --bar: var(--warning-bar); --wash: var(--warning-wash); }
.good { --bar: var(--good); }

* { box-sizing: border-box; }
body {
  max-width: 78rem; margin: 0 auto; padding: 1.75rem 1.25rem;
  background: var(--page); color: var(--text); font: 0.9375rem/1.45 system-ui, sans-serif;
}
h1, h2, h3, p, ul, dl, dd, pre { margin: 0; padding: 0; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; }
ul { list-style: none; }
a { color: var(--accent); }
button, input, select { font: inherit; color: inherit; }
button, summary { cursor: pointer; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
header p, footer, dt, summary, label, .legend, .place, .number, #status { color: var(--quiet); }
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1rem; margin: 1.25rem 0; }
footer, dt, summary, label, .legend { font-size: 0.8125rem; }
.card, .totals div, .file { background: var(--card); border: 1px solid var(--line); border-radius: 0.5rem; }

.totals { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); gap: 1rem; }
.totals div { padding: 0.75rem 1rem; }
.totals dd { font-size: 1.75rem; font-weight: 650; color: var(--tone, inherit); }

.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(18rem, 100%), 1fr)); gap: 1rem; }
.card { padding: 1rem; min-width: 0; }
.card h2 { font-size: 1rem; }
.legend { margin-bottom: 0.5rem; }
.key { margin-right: 0.5rem; }
.key::before {
  content: ""; display: inline-block; width: 0.6rem; height: 0.6rem; margin-right: 0.3rem;
  border-radius: 2px; background: var(--bar);
}
.row {
  display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 0.15rem 0.75rem;
  width: calc(100% + 1rem); margin: 0 -0.5rem; padding: 0.3rem 0.5rem;
  border: 0; border-radius: 0.375rem; background: none; text-align: left; font-size: 0.8125rem;
}
button.row:hover { background: var(--sunk); }
button.row[aria-pressed="true"] { background: var(--chosen); box-shadow: inset 0 0 0 1px var(--accent); }
.row .name { font-family: var(--mono); overflow-wrap: anywhere; }
.row .figure { font-variant-numeric: tabular-nums; }
.row svg { grid-column: 1 / -1; width: 100%; height: 0.45rem; border-radius: 3px; }
li.row svg { background: var(--line); }
rect { fill: var(--bar); }
summary { padding-top: 0.4rem; }
.scorecard ul { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); gap: 0.25rem 2rem; align-items: start; }
.note { grid-column: 1 / -1; color: var(--quiet); }
code { display: inline-block; font-family: var(--mono); }
.notices li { margin: 0.25rem 0 0 1.1rem; list-style: disc; overflow-wrap: anywhere; }

#findings { margin-top: 0.5rem; }
form { display: flex; flex-wrap: wrap; align-items: end; gap: 0.5rem 0.75rem; margin-top: 0.4rem; }
label { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.15rem; flex: 1 1 9rem; min-width: 0; }
label.wide { flex: 3 1 14rem; }
input, select, #clear, #more {
  height: 2.25rem; padding: 0 0.6rem; border: 1px solid var(--edge); border-radius: 0.375rem;
  background: var(--card); color: var(--text); font-size: 0.875rem;
}
::placeholder { color: var(--quiet); }
#status { margin: 0.75rem 0; scroll-margin-bottom: 12rem; }
#more { width: 100%; }

.file { margin-bottom: 1rem; }
.file h3 { padding: 0.6rem 1rem; font: 600 0.875rem var(--mono); overflow-wrap: anywhere; }
.finding { padding: 0.65rem 1rem; border-top: 1px solid var(--line); }
.finding p { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.2rem 0.6rem; }
.severity { width: 4.2rem; color: var(--tone); font-size: 0.8125rem; font-weight: 650; }
.place, .tags, pre { font: 0.8125rem/1.55 var(--mono); }
.place { min-width: 3.2rem; }
.message { flex: 1 1 20rem; overflow-wrap: anywhere; }
.tags { color: var(--quiet); overflow-wrap: anywhere; }
.fix, .kind { padding: 0 0.4rem; border: 1px solid; border-radius: 1rem; white-space: nowrap; }
.kind.defect { color: var(--tone); }
.fix.safe { color: var(--good); }
pre { margin-top: 0.45rem; padding: 0.35rem 0.75rem 0.35rem 0; border-radius: 0.375rem; background: var(--sunk); }
.related { margin-top: 0.3rem; color: var(--quiet); font: 0.8125rem var(--mono); overflow-wrap: anywhere; }
.line { display: flex; }
.context { color: var(--quiet); }
.number { flex: none; width: 4.2rem; padding-right: 1rem; text-align: right; user-select: none; }
.code { min-width: 0; white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4; }
mark { border-bottom: 2px solid var(--bar); background: var(--wash); color: inherit; }
mark:empty { padding: 0 2px; }

@media print { form, #more { display: none; } .finding { break-inside: avoid; } }
`;
