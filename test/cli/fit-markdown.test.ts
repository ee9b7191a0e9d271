import { expect, test } from "vitest";
import { fitMarkdown } from "../../src/cli/fit-markdown.js";
import { rulePage } from "../../src/cli/rule-page.js";
import { catalogWith } from "../../src/config/built-in.js";
import { paintFor } from "../../src/report/paint.js";

const fit = (markdown, width) => fitMarkdown(markdown, width, paintFor(false));

test("prose is refilled, code is indented, and a table is a list", () => {
  const page =
    "# Title\n\nSee [the\npage](a.md) for more.\n\n| A | B |\n| - | - |\n| x | `a \\| b` and so on |\n\n```bash\nf() {\n\n  :\n}\n```\n";
  expect(fit(page, 20)).toBe(
    "Title\n\nSee the page for\nmore.\n\n  - x: `a | b` and\n    so on\n\n    f() {\n\n      :\n    }\n",
  );
});

test("every rule's page fits 80 columns", () => {
  const lines = [...catalogWith().values()].flatMap((rule) => fit(rulePage(rule), 80).split("\n"));
  expect(lines.filter((line) => line.length > 80 || line.startsWith("```"))).toEqual([]);
});
