import { countBelow } from "../../source/lines.js";
import { defineRule } from "../rule.js";

/** These close what stands above them. */
const CLOSING_MARKER = /^#\s*(bashlint-enable\b|\}\}\}|endregion\b)/;

export default defineRule({
  id: "blank-line-after-function",
  kind: "convention",
  summary: "A blank line separates a function from the comment that follows it.",
  description: `A comment that touches the closing brace above it reads as part of that function, and tools that
extract usage comments by scanning for blank lines attach it to the wrong one.

Left alone: a comment on the same line as the brace, and markers that close a region, such as
\`# bashlint-enable\` and \`# }}}\`. The fix inserts the blank line.`,
  level: "off",
  fix: "safe",
  examples: {
    bad: [`db::open() {\n  :\n}\n# Closes the database.\ndb::close() {\n  :\n}`],
    good: [`db::open() {\n  :\n}\n\n# Closes the database.\ndb::close() {\n  :\n}`],
  },
  check({ file: { script, lines, text, idioms }, report }) {
    const starts = script.comments.map(({ start }) => start);
    return {
      FunctionDefinition({ name, end }) {
        const line = lines.lineAt(end - 1);
        const lineEnd = lines.span(line).end;
        const comment = script.comments[countBelow(starts, lineEnd)];
        if (!comment || !/^[ \t]*;?[ \t]*(#.*)?$/.test(text.slice(end, lineEnd))) return;
        if (!/^\n[ \t]*$/.test(text.slice(lineEnd, comment.start)) || CLOSING_MARKER.test(comment.text))
          return;
        const closesCopy = idioms.copiedRegions.some(
          (region) => region.end.test(comment.text) && !region.start.test(comment.text),
        );
        if (closesCopy) return;
        report(comment, `This comment touches the end of ${name.text}; put a blank line between them.`, {
          fix: { safe: true, edits: [{ start: lineEnd + 1, end: lineEnd + 1, text: "\n" }] },
        });
      },
    };
  },
});
