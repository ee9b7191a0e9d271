import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { readScript } from "../../src/syntax/script.js";
import { loadOutliner } from "../../src/syntax/tree-sitter.js";
import { native, samples, serialise } from "./samples.js";

// On a busy machine, any parse can seem to fall behind.
beforeEach(() => void vi.spyOn(performance, "now").mockReturnValue(0));
afterEach(() => void vi.restoreAllMocks());

describe.each(["native", "wasm"])("%s", async (backend) => {
  const outliner = await loadOutliner(backend);

  /** What tree-sitter is shown, and which statements are masked. */
  function watch(text) {
    const seen = { real: [], masks: [], masked: [] };
    const watching = {
      asWritten: (part, offset) => (seen.real.push(part), outliner.asWritten(part, offset)),
      masked: (mask) => (seen.masks.push(mask), outliner.masked(mask)),
    };
    const script = readScript(watching, text, { onMask: (statement) => seen.masked.push(statement) });
    expect(script.unreadable).toEqual([]);
    return seen;
  }

  test("ordinary code is parsed once, as it is written", () => {
    const text = `# Greets.\nsay::hi() {\n  local name=$(id -un)\n  if [[ $name ]]; then\n    cat <<END || return\nHi, $name\nEND\n  fi\n}\n`;
    expect(watch(text)).toEqual({ real: [text], masks: [], masked: [] });
  });

  test("only a misread statement is masked, with the keywords around it", () => {
    const bad = "part=${row:$from:2}";
    const sound = "while read -r row; do keep; done";
    const outer = `cut_row() {\n  ${sound}\n  ${bad}\n  cat <<END # why\n$part\nEND\n}`;
    const { real, masks, masked } = watch(`first one\n${outer}\nlast() { one; }\n`);
    expect(masked).toEqual([outer, bad]);
    expect(masks).toEqual(["{ x; } ;", "x ;"]);
    expect(real).toEqual(expect.arrayContaining(["first one", sound, "last() { one; }"]));
  });

  test("a misreading with no error node is noticed", () => {
    const text = "lo=1 hi=2\nshow range\n";
    expect(outliner.asWritten(text, 0)).toHaveLength(1);
    expect(readScript(outliner, text).body.statements).toHaveLength(2);
  });

  test("the tree is the same when tree-sitter gives up on all real text", () => {
    const givingUp = { ...outliner, asWritten: () => undefined };
    const differs = (text) => serialise(readScript(givingUp, text)) !== serialise(native.parse(text));
    expect(samples.filter(differs)).toEqual([]);
  });

  test("a parse that falls behind is given up, and the next starts afresh", () => {
    const text = "step one\n".repeat(200);
    expect(outliner.asWritten(text, 0)).toHaveLength(200);
    performance.now.mockReturnValueOnce(0).mockReturnValueOnce(60_000);
    expect(outliner.asWritten(text, 0)).toBeUndefined();
    expect(outliner.asWritten("step two\n", 0)).toHaveLength(1);
  });

  test("a long file is read a statement at a time, and not masked", () => {
    const { real, masks } = watch(`step '${"x".repeat(1000)}'\n`.repeat(300));
    expect([real.length, masks]).toEqual([300, []]);
  });
});
