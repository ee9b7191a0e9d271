import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkSyntax, findBash } from "../../src/external/bash.js";
import { scratch, which } from "../support/project.js";

const bash = await findBash();
const kindsOf = async (texts) => (await checkSyntax(bash, texts)).map(({ kind }) => kind);

test.each([
  ["a='\n", "b'\n"],
  ['a="\n', 'b"\n'],
  ["a=`\n", "b`\n"],
  ["a=$(\n", "b)\n"],
  ["if a; then\n", "b; fi\n"],
  ["a() {\n", "b; }\n"],
  ["cat <<E\n", "E\n)\n"],
])("%j is not completed by a later %j", async (first, second) => {
  const [one, between, two] = await kindsOf([first, "a\n", second]);
  expect([one === "valid", between, two]).toEqual([false, "valid", "error"]);
});

test.each([
  ["a &&\n", "error"],
  ["a()\n", "error"],
  ["for a in b\n", "error"],
  ["}\n{\n", "error"],
  ["do :; done; until a\n", "error"],
  ["then :; fi; if a\n", "error"],
  [": '; do :; done; if :\n", "error"],
  ["cat <<''\n", "warning"],
  ["cat <<'}'\n", "warning"],
  ["cat <<'do :; done'\n", "warning"],
])("%j does not pass among valid texts", async (text, kind) => {
  expect(await kindsOf(["a\n", text, "\nb\n"])).toEqual(["valid", kind, "valid"]);
});

test("valid texts share a process, and none runs", async () => {
  const folder = scratch();
  const path = `${folder}/bash`;
  writeFileSync(path, `#!${which("bash")}\necho >>${folder}/starts\nexec ${which("bash")} "$@"\n`);
  chmodSync(path, 0o755);
  const touch = `: >${folder}/ran`;
  const kinds = [`${touch}\n`, `set +n\n${touch}`, `cat <<E\n$(${touch})\nE\n`, "# a", ""];
  const texts = [...kinds, ...kinds, ...kinds];
  expect(await checkSyntax({ ...bash, path }, texts)).toEqual(texts.map(() => ({ kind: "valid" })));
  // One bash reads them, and another started it.
  expect(readFileSync(`${folder}/starts`, "utf8")).toBe("\n\n");
  expect(existsSync(`${folder}/ran`)).toBe(false);
});

test("a text's verdict is the same in any company", async () => {
  const whole = fc.constantFrom(
    "if a; then\nb\nfi\n",
    "a='\nb' c=\"\nd\" e=`\nf` g=$(\nh)\n",
    "cat <<E\nb\nE\n",
    "cat <<''\nb\n\n",
    "case a in\n@(a|b)) c\n;;\nesac\n",
    "a() {\n[[ b &&\nc ]]\n}\n",
    "a |\nb \\\nc\n",
  );
  const halves = fc.tuple(whole, fc.nat()).map(([text, at]) => {
    const cut = at % text.length;
    return [text.slice(0, cut), text.slice(cut)];
  });
  await fc.assert(
    fc.asyncProperty(halves, whole, fc.boolean(), async ([start, end], other, completed) => {
      const texts = [start, other, completed ? end : other];
      const alone = await Promise.all(texts.map((text) => checkSyntax(bash, [text])));
      expect(await checkSyntax(bash, texts)).toEqual(alone.flat());
    }),
    { seed: 8, numRuns: 60 },
  );
});
