/** Runs in the page, on the data of data.ts. It adds text only as text nodes, never as HTML. */
export const SCRIPT = `
"use strict";
const PAGE_SIZE = 100;
const FIX_FLAGS = { safe: "--fix", unsafe: "--fix-unsafe" };

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const help = new Map(data.help);
const findings = data.files.flatMap(({ path, folder, findings }) =>
  findings.map((finding) => {
    const words = [path, finding.message, finding.rule].join(" ").toLowerCase();
    return { ...finding, path, folder, words };
  }),
);
const form = byId("filters");
const chartRows = document.querySelectorAll("[data-filter]");
let matches = [];
let shown = 0;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function span(className, ...children) {
  return element("span", { className }, ...children);
}

function codeLine([number, before, marked, after]) {
  const code = marked === undefined ? [before] : [before, element("mark", {}, marked), after];
  return span(marked === undefined ? "line context" : "line", span("number", number), span("code", ...code));
}

function ruleLabel(rule) {
  const { summary, url } = help.get(rule);
  const properties = { className: "rule", title: summary };
  if (!url) return element("span", properties, rule);
  return element("a", { ...properties, href: url, target: "_blank", rel: "noreferrer" }, rule);
}

function findingItem({ place, severity, kind, message, rule, fix, code, related }) {
  const mark = fix === "none" ? "" : span("fix " + fix, FIX_FLAGS[fix]);
  const tags = span("tags", mark, " ", span("kind " + kind, kind), " ", ruleLabel(rule));
  const heading = [span("severity", severity), " ", span("place", place), " ", span("message", message), " ", tags];
  return element(
    "li",
    { className: "finding " + severity, tabIndex: -1 },
    element("p", {}, ...heading),
    code.length > 0 ? element("pre", {}, ...code.map(codeLine)) : "",
    ...related.map((text) => element("p", { className: "related" }, "↳ " + text)),
  );
}

/** Appends the next page of matches, and returns its first item. */
function showMore() {
  const list = byId("list");
  const items = matches.slice(shown, shown + PAGE_SIZE).map((finding) => {
    if (finding.path !== matches[shown - 1]?.path) {
      list.append(element("div", { className: "file" }, element("h3", {}, finding.path), element("ul", {})));
    }
    shown++;
    return list.lastChild.lastChild.appendChild(findingItem(finding));
  });
  byId("more").hidden = shown === matches.length;
  byId("status").textContent = statusLine();
  return items[0];
}

function statusLine() {
  if (matches.length === 0) return "No finding matches.";
  const all = findings.length + (findings.length === 1 ? " finding" : " findings");
  const count = matches.length < findings.length ? matches.length + " of " + all : all;
  const cut = shown < matches.length ? "; the first " + shown + " are shown" : "";
  const rule = help.get(form.elements.rule.value);
  return count + cut + "." + (rule ? " " + rule.summary : "");
}

function applyFilters() {
  const { search, ...fields } = Object.fromEntries(new FormData(form));
  const chosen = Object.entries(fields).filter(([, value]) => value !== "");
  const words = search.toLowerCase().split(" ");
  matches = findings.filter(
    (finding) =>
      chosen.every(([field, value]) => finding[field] === value) &&
      words.every((word) => finding.words.includes(word)),
  );
  for (const row of chartRows) row.setAttribute("aria-pressed", fields[row.dataset.filter] === row.value);
  shown = 0;
  byId("list").replaceChildren();
  showMore();
}

for (const row of chartRows) {
  row.addEventListener("click", () => {
    const field = form.elements[row.dataset.filter];
    field.value = field.value === row.value ? "" : row.value;
    applyFilters();
    byId("status").scrollIntoView({ block: "nearest" });
  });
}
form.addEventListener("input", applyFilters);
form.addEventListener("submit", (event) => event.preventDefault());
byId("clear").addEventListener("click", () => {
  form.reset();
  applyFilters();
});
byId("more").addEventListener("click", () => showMore().focus({ preventScroll: true }));
// Not at once: on a reload or a step back, the browser restores the filters after scripts have run.
addEventListener("pageshow", applyFilters);
`;
