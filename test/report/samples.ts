import { loadFormat } from "../../src/report/index.js";

let serial = 0;

export function finding(fields = {}) {
  const line = fields.line ?? 1;
  return {
    rule: "no-xtrace",
    kind: "convention",
    severity: "error",
    message: "Tracing is on.",
    line,
    column: 1,
    endLine: line,
    endColumn: 2,
    fingerprint: (++serial).toString(16).padStart(16, "0"),
    ...fields,
  };
}

/** A report of `[path, findings]` pairs, with a summary that agrees with them. */
export function reportOf(files, summary = {}) {
  const findings = files.flatMap(([, found]) => found);
  const byRule = new Map();
  for (const { rule } of findings) byRule.set(rule, (byRule.get(rule) ?? 0) + 1);
  return {
    schemaVersion: 1,
    tool: { name: "bashlint", version: "1.2.3", shellcheck: "0.9.0", bash: null },
    summary: {
      files: files.length,
      errors: findings.filter(({ severity }) => severity === "error").length,
      warnings: findings.filter(({ severity }) => severity === "warning").length,
      defects: findings.filter(({ kind }) => kind === "defect").length,
      fixable: findings.filter(({ fix }) => fix?.safe).length,
      suppressed: 0,
      baselined: 0,
      functions: 0,
      documentedFunctions: 0,
      byRule: Object.fromEntries(byRule),
      ...summary,
    },
    files: files.map(([path, found]) => ({ path, role: "library", findings: found })),
    scorecard: [],
    notices: [],
  };
}

const TEXTS = new Map([
  ["bin/deploy", "#!/bin/bash\necho 😀 $target\n"],
  ["lib/db.sh", "open() {\n  throw 'no database'\n  connect\n}\n"],
]);

const FUNCTIONS = new Map([
  ["lib/clean.sh", { total: 2, documented: 2 }],
  ["lib/db.sh", { total: 1, documented: 0 }],
]);

const PROPAGATE_ERROR = {
  id: "propagate-error",
  summary: "A raised error is passed on.",
  description: "Otherwise the function carries on.",
  level: "error",
  examples: {
    bad: [{ code: "raise", options: { raisers: ["raise"] } }, "f() {\n  throw x\n}"],
    good: ["throw x || return $?"],
  },
};

export const edit = (line, column, endColumn, text) => ({ line, column, endLine: line, endColumn, text });

/** One finding of each shape. */
export const SAMPLE = {
  ...reportOf(
    [
      [
        "bin/deploy",
        [
          finding({
            rule: "shellcheck/SC2086",
            severity: "warning",
            shellcheckLevel: "info",
            message: "Quote this.",
            line: 2,
            column: 8,
            endColumn: 15,
            fix: { safe: false, edits: [edit(2, 8, 8, '"'), edit(2, 15, 15, '"')] },
          }),
        ],
      ],
      ["lib/clean.sh", []],
      [
        "lib/db.sh",
        [
          finding({ rule: "usage-comment", message: "Document open.", endLine: 5, endColumn: 1 }),
          finding({
            rule: "propagate-error",
            kind: "defect",
            message: "Pass the error on.",
            line: 2,
            column: 3,
            endColumn: 8,
            fix: { safe: true, edits: [edit(2, 22, 22, " || return $?")] },
          }),
        ],
      ],
    ],
    { functions: 3, documentedFunctions: 2 },
  ),
  notices: [{ code: "framework-detected", message: "Found a framework." }],
};

/** Names and messages that mean something in one format or another. */
export const HOSTILE = [
  `<img src=x onerror="document.title='broken'">`,
  "</script><script>document.title='broken'</script><!--",
  `a&amp;b ]]> "quoted" 'single' <![CDATA[`,
  "x\n::error file=other::forged\r\n",
  "100%0A,line=9::%25",
  "\x1b[2J\x07\0\x7f\x9b",
  "\u202egpj.sh\u2028",
  "not utf-8 \udcff",
  "not xml \ufffe\uffff",
  "c:/a b#c?d\\e/é😀",
  "$& $1 ${x} {0} [link](https://example.com)",
  "__proto__",
];

export const HOSTILE_REPORT = reportOf(
  HOSTILE.map((text) => [text, [finding({ message: text, rule: text })]]),
);

export async function render(name, report, context = {}) {
  const format = await loadFormat(name);
  const text = format(report, {
    color: false,
    project: "shop",
    rules: new Map([[PROPAGATE_ERROR.id, PROPAGATE_ERROR]]),
    textOf: (path) => TEXTS.get(path),
    functionsOf: (path) => FUNCTIONS.get(path) ?? { total: 0, documented: 0 },
    ...context,
  });
  return typeof text === "string" ? text : [...text].join("");
}
