import { reasonOf } from "../source/input-error.js";
import { encodeUtf8 } from "../source/utf8.js";
import { findProgram } from "./machine.js";
import { failureOf, runProgram, withScratchFolder } from "./process.js";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

export interface Bash {
  path: string;
  /** Such as "5.2.15". */
  version: string;
}

export type SyntaxVerdict =
  | { kind: "valid" }
  | { kind: "error" | "warning"; line: number; message: string }
  | { kind: "failed"; reason: string };

// BASH_ENV, SHELLOPTS, BASHOPTS, POSIXLY_CORRECT and the locale all change what bash accepts or says.
const ENVIRONMENT = { LC_ALL: "C" };

export async function findBash(): Promise<Bash | undefined> {
  const path = findProgram("bash");
  if (!path) return undefined;
  const { stdout } = await runProgram({ program: path, args: ["--version"], env: ENVIRONMENT, seconds: 30 });
  const version = /version (\d+\.\d+(?:\.\d+)?)/.exec(stdout.toString())?.[1];
  return version ? { path, version } : undefined;
}

// Both drivers print four fields for each text: what bash said and its status, without extglob and with it.

// A subshell costs less than half of what a new bash does. After `set -n` it only parses, and nothing can
// switch that off again. Were `set -n` ever ignored, the `exit` would come before the text.
const IN_SUBSHELLS = `
guard=$'set -n\\nexit 99\\n'
while IFS= read -r -d '' text; do
  if (eval "$guard$text") 2>&1; then
    printf '\\0%s\\0' 0 untried
  else
    printf '\\0%s\\0' "$?"
    (shopt -s extglob; eval "$guard$text") 2>&1
    printf '\\0%s\\0' "$?"
  fi
done <texts`;

// One bash starts the others, which is far cheaper than starting each from Node. A text goes to
// standard input and is never named: as an argument, a file called `+n` would switch -n off.
const IN_NEW_SHELLS = `
for ((i = 0; i < $1; i++)); do
  "$2" --norc -n <"$i" 2>&1
  printf '\\0%s\\0' "$?"
  "$2" --norc -O extglob -n <"$i" 2>&1
  printf '\\0%s\\0' "$?"
done`;

/** What `bash -n` makes of each text. A text is valid if bash accepts it with or without extglob. */
export async function checkSyntax(bash: Bash, texts: readonly string[]): Promise<SyntaxVerdict[]> {
  try {
    return await withScratchFolder(async (cwd) => {
      // `eval` words and counts things its own way, so it is believed only when it finds nothing wrong.
      // A variable cannot hold a NUL, and a final backslash continues a file's line but not a string's.
      const evaluable = texts.filter((text) => !text.includes("\0") && !text.endsWith("\\"));
      writeFileSync(join(cwd, "texts"), encodeUtf8(evaluable.map((text) => `${text}\0`).join("")));
      const screened = await drive(bash, IN_SUBSHELLS, evaluable.length, cwd);
      const valid = new Set(evaluable.filter((_, index) => screened[index]?.kind === "valid"));
      const doubtful = texts.filter((text) => !valid.has(text));
      doubtful.forEach((text, index) => writeFileSync(join(cwd, String(index)), encodeUtf8(text)));
      const verdicts = await drive(bash, IN_NEW_SHELLS, doubtful.length, cwd);
      return texts.map((text) => verdicts[doubtful.indexOf(text)] ?? { kind: "valid" });
    });
  } catch (error) {
    return texts.map(() => ({ kind: "failed", reason: reasonOf(error) }));
  }
}

async function drive(bash: Bash, driver: string, count: number, cwd: string): Promise<SyntaxVerdict[]> {
  if (count === 0) return [];
  const args = ["--norc", "-c", driver, "bashlint", String(count), bash.path];
  const run = await runProgram({ program: bash.path, args, cwd, env: ENVIRONMENT, seconds: 120 });
  const fields = run.stdout.toString().split("\0");
  return Array.from({ length: count }, (_, index): SyntaxVerdict => {
    const [said, status, saidWithExtglob, statusWithExtglob] = fields.slice(index * 4, index * 4 + 4);
    if (!statusWithExtglob) return { kind: "failed", reason: run.timedOut ? "it timed out" : failureOf(run) };
    return kinder(verdict(status, said), verdict(statusWithExtglob, saidWithExtglob));
  });
}

function verdict(status = "", said = ""): SyntaxVerdict {
  const complaints = [...said.matchAll(/^.*?: line (\d+): (warning: )?(.*)$/gm)].map(
    ([, line, warning, message = ""]) => ({
      kind: warning ? ("warning" as const) : ("error" as const),
      line: Number(/^here-document at line (\d+)/.exec(message)?.[1] ?? line),
      message,
    }),
  );
  // `[[ a b ]]` prints an error and still exits 0.
  const error = complaints.find(({ kind }) => kind === "error");
  if (error || status === "0") return error ?? complaints[0] ?? { kind: "valid" };
  return { kind: "failed", reason: `it exited with status ${status}` };
}

/** Of two errors, the later one is the real one: the earlier comes from the wrong extglob setting. */
function kinder(plain: SyntaxVerdict, extglob: SyntaxVerdict): SyntaxVerdict {
  if (plain.kind !== "error" || extglob.kind === "failed") return plain;
  return extglob.kind !== "error" || extglob.line > plain.line ? extglob : plain;
}
