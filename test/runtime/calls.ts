import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect } from "vitest";

const runtime = fileURLToPath(new URL("../../runtime/runtime.sh", import.meta.url));

/** A command, with the status (0 if left out) and the stdout, or a test of it, that it should give. */
export interface Call {
  words: (string | number)[];
  status?: number;
  output?: string | ((output: string) => boolean);
}

// A call that should succeed is not tested, so that `set -e` is in force inside it.
const driver = `
set -euo pipefail
IFS=$'\\n\\t'
shopt -s nullglob extglob
source "$1"
eval "$2"
call_known=$(compgen -v)
while LC_ALL=C IFS=' ' read -r -d '' call_wanted call_count; do
  set --
  for ((; call_count > 0; call_count--)); do
    LC_ALL=C IFS= read -r -d '' call_word
    set -- "$@" "$call_word"
  done
  call_status=0
  if [ "$call_wanted" = 0 ]; then "$@"; else "$@" 2>/dev/null || call_status=$?; fi </dev/null
  printf '\\0%s\\0' "$call_status"
done <../calls
compgen -v | grep -vxF "$call_known" | grep -Ev '^(call_|BASH|PIPESTATUS|FUNCNAME)' >&2 || :`;

/** Runs the calls in one bash, and checks each result, and that no value ran as code and no variable leaked. */
export function checkCalls(prepare: string, calls: Call[]) {
  const home = mkdtempSync(join(tmpdir(), "bashlint-"));
  try {
    const cwd = mkdtempSync(join(home, "work-"));
    const fields = calls.flatMap(({ words, status = 0 }) => [`${status} ${words.length}`, ...words]);
    writeFileSync(join(home, "calls"), fields.join("\0") + "\0");
    const run = spawnSync(
      process.env.BASHLINT_TEST_BASH ?? "bash",
      ["-c", driver, "bash", runtime, prepare],
      {
        cwd,
        stdio: ["ignore", "pipe", "pipe"],
        encoding: "utf8",
        maxBuffer: 1 << 28,
        env: { PATH: process.env.PATH, LANG: "C.UTF-8", TMPDIR: cwd },
      },
    );
    const results = run.stdout.split("\0");
    calls.forEach(({ words, status = 0, output = "" }, index) => {
      const printed = results[2 * index] ?? "";
      const wanted = typeof output === "string" ? output : output(printed) ? printed : "something else";
      if (printed === wanted && results[2 * index + 1] === String(status)) return;
      const label = `call ${index}: ${JSON.stringify(words)} ${run.stderr}`;
      expect([printed, results[2 * index + 1]], label).toEqual([wanted, String(status)]);
    });
    expect(run.stderr).toBe("");
    expect(readdirSync(cwd)).toEqual([]);
  } finally {
    rmSync(home, { recursive: true });
  }
}

export function sample<T>(arbitrary: fc.Arbitrary<T>, count: number) {
  return fc.sample(arbitrary, { seed: Number(process.env.BASHLINT_TEST_SEED ?? 9), numRuns: count });
}

export const lines = (items: (string | number)[]) => items.map((item) => `${item}\n`).join("");

const awkwardPiece = fc.constantFrom(
  ...["a", "b", "A", "0", "12", " ", "\t", "\n", "*", "?", "[a]", "\\", "'", '"', "&", "%", "/", ":", "="],
  ...["-v", "-n", "~", "#", "é", "✓", "😀", "\x01", "\x7f", "$HOME", "$(touch x)", "`touch x`"],
  ...["a[$(touch x)]", "[$(touch x)]=1", '"; touch x; "'],
);

/** Short strings that are easy to mangle or to run by mistake. */
export const awkward = fc.array(awkwardPiece, { maxLength: 3 }).map((pieces) => pieces.join(""));
