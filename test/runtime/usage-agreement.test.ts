import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { mergeIdioms } from "../../src/analysis/project/idioms.js";
import { enclosingFunction } from "../../src/analysis/tree/scope.js";
import { usageOf } from "../../src/analysis/usage/index.js";
import { Lines } from "../../src/source/lines.js";
import { loadParser } from "../../src/syntax/parse.js";
import { walk } from "../../src/syntax/walk.js";

const root = join(import.meta.dirname, "../..");
const parser = await loadParser();

const DUMP = `
source runtime/runtime.sh && _usageLoad && source "$1" || exit
shift
for name; do
  _USAGE_LABEL=()
  _usageRead "$name" || exit
  printf '%s\\0' "$name" "$_USAGE_SUMMARY" "$_USAGE_DESCRIPTION" "$_USAGE_SYNOPSIS" "$_USAGE_CODES" "$_USAGE_EXAMPLES"
  for ((at = 0; at < \${#_USAGE_LABEL[@]}; at++)); do
    for field in NAMES VALUE TYPE REQUIRED REPEATED TEXT; do
      field=_USAGE_$field[at]
      printf '%s\\037' "\${!field}"
    done
    printf '\\0'
  done
  printf '\\036'
done`;

function readByBash(path, names) {
  const bash = process.env.BASHLINT_TEST_BASH || "bash";
  const dump = execFileSync(bash, ["-c", DUMP, "dump", path, ...names], { cwd: root, encoding: "utf8" });
  return dump
    .split("\x1e")
    .slice(0, -1)
    .map((record) => {
      const [name, summary, description, usage, returns, examples, ...rest] = record.split("\0").slice(0, -1);
      const args = rest.map((entry) => entry.split("\x1f").slice(0, -1));
      return { name, summary, description, usage, returns, examples, args };
    });
}

function readByTypeScript(path) {
  const text = readFileSync(join(root, path), "utf8");
  const file = { path, text, lines: new Lines(text), script: parser.parse(text), idioms: mergeIdioms([]) };
  const found = [];
  walk(file.script, {
    FunctionDefinition(fn) {
      if (enclosingFunction(fn) || /(^|::)_/.test(fn.name.text)) return;
      const usage = usageOf(fn, file);
      found.push({
        name: fn.name.text,
        summary: usage?.summary ?? "",
        description: usage?.description ?? "",
        usage: usage?.usage.join("\n") ?? "",
        returns: (usage?.returns ?? []).map(({ code, text }) => `${code} - ${text}\n`).join(""),
        examples: (usage?.examples ?? []).map((example) => `${example}\n`).join(""),
        args: (usage?.arguments ?? []).map((argument) => [
          argument.flags.join(" ") || argument.name,
          argument.value?.split(" ")[0] ?? "",
          argument.type ?? "",
          String(argument.required === true),
          String(argument.repeated),
          argument.text,
        ]),
      });
    },
  });
  return found;
}

describe.each(["fixtures/usage-comments", "runtime/prelude", "runtime/lib"])(
  "the comments in %s",
  (folder) => {
    const files = readdirSync(join(root, folder), { recursive: true })
      .filter((name) => name.endsWith(".sh"))
      .map((name) => join(folder, name));

    it("are read alike by bash and by TypeScript", () => {
      const expected = files.map(readByTypeScript);
      expect(expected.flat().length).toBeGreaterThan(10);
      files.forEach((path, index) => {
        const names = expected[index].map(({ name }) => name);
        expect(readByBash(path, names), path).toEqual(expected[index]);
      });
    });
  },
);
