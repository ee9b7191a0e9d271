import { headerComments } from "../../analysis/tree/header.js";
import type { Span } from "../../source/span.js";
import { defineRule, type FileContext } from "../rule.js";

/** Lines that belong together at one place. The year is filled in later, since notes are cached. */
interface Gap {
  where: Span;
  at: number;
  missing: string[];
  before: string;
  after: string;
}

const YEARS = String.raw`\d{4}(?:\s*[-–,]\s*(?:\d{4}|\d{2}|present))*`;
const options = { lines: ["Copyright {year} Acme", "SPDX-License-Identifier: MIT"] };

export default defineRule({
  id: "file-header",
  kind: "convention",
  summary: "Every file starts with the project's header.",
  description: `Each of the configured lines must be a comment above the file's first command. \`{year}\` stands for
any year, range or list of years, so a header does not go stale in January. The fix adds the missing lines below
the shebang, or next to those already there, with the current year.`,
  level: "off",
  optIn: true,
  fix: "safe",
  options: {
    lines: {
      type: "strings",
      default: [],
      description:
        "The header's lines, with or without their `#`. `{year}` matches any year or range of years.",
    },
  },
  examples: {
    bad: [{ options, code: `#!/usr/bin/env bash\n# Copyright 2024 Acme\n\ndb::open() { :; }` }],
    good: [
      {
        options,
        code: `#!/usr/bin/env bash\n# Copyright 2019-2024 Acme\n# SPDX-License-Identifier: MIT\n\ndb::open() { :; }`,
      },
    ],
  },
  check: ({ file, options, note }: FileContext<{ readonly lines: readonly string[] }, Gap>) => ({
    Script() {
      const wanted = options.lines.flatMap((line) => line.replace(/\n$/, "").split(/\r?\n/));
      const comments = headerComments(file);
      const present = wanted.map((line) => {
        const pattern = patternOf(line);
        return content(line) ? comments.find(({ text }) => pattern.test(content(text))) : undefined;
      });
      const gaps = new Map<number, string[]>();
      let at = present.find(Boolean)?.start ?? (file.shebang ? file.lines.span(1).end + 1 : 0);
      for (const [index, line] of wanted.entries()) {
        const comment = present[index];
        if (comment) at = comment.end + 1;
        else gaps.set(at, [...(gaps.get(at) ?? []), line]);
      }
      for (const [offset, missing] of gaps) {
        if (!missing.some(content)) continue;
        const atEnd = offset > file.text.length;
        // Without a blank line, a new header would become the usage comment of the first function.
        const touches = !present.some(Boolean) && /^[ \t]*\S/.test(file.text.slice(offset, offset + 200));
        note({
          where: file.lines.span(1),
          at: atEnd ? file.text.length : offset,
          missing,
          before: atEnd ? "\n" : "",
          after: touches ? "\n" : "",
        });
      }
    },
  }),
  link({ notes, report }) {
    const [first] = notes;
    if (!first) return;
    const year = `${new Date().getFullYear()}`;
    const edits = notes.map(({ at, missing, before, after }) => {
      const lines = missing.map((line) => `${asComment(line).replaceAll("{year}", year)}\n`);
      return { start: at, end: at, text: before + lines.join("") + after };
    });
    const lacking = notes.flatMap(({ missing }) => missing.map(content).filter(Boolean));
    report(first.where, `The header lacks ${lacking.map((line) => `'${line}'`).join(" and ")}; add it.`, {
      fix: { safe: true, edits },
    });
  },
});

function content(line: string): string {
  return line.replace(/^\s*#+/, "").trim();
}

function asComment(line: string): string {
  return (line.trimStart().startsWith("#") ? line : `# ${line}`).trim();
}

function patternOf(line: string): RegExp {
  const pieces = content(line).split("{year}");
  const escaped = pieces.map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\s+/g, "\\s+"));
  return new RegExp(`^${escaped.join(YEARS)}$`);
}
