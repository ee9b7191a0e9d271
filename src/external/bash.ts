import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { reasonOf } from "../source/input-error.js";
import { encodeUtf8 } from "../source/utf8.js";
import { groupsOf, joined } from "./bash-groups.js";
import { findProgram } from "./find-program.js";
import { failureOf, runProgram, withScratchFolder } from "./process.js";
import { type VersionMemory, versionText } from "./version.js";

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

export async function findBash(memory?: VersionMemory): Promise<Bash | undefined> {
  const path = findProgram("bash");
  if (!path) return undefined;
  const said = await versionText(path, ENVIRONMENT, memory);
  const version = /version (\d+\.\d+(?:\.\d+)?)/.exec(said)?.[1];
  return version ? { path, version } : undefined;
}

// One bash starts the others, which is far cheaper than starting each from Node. A text goes to
// standard input and is never named: as an argument, a file called `+n` would switch -n off.
const DRIVER = `
for ((i = 0; i < $1; i++)); do
  "$2" --norc -n <"$i" 2>said
  status=$?
  printf '%s\\0' "$status"
  if [[ -s said ]]; then
    printf '%s\\0' "$(<said)"
    "$2" --norc -O extglob -n <"$i" 2>&1
    printf '\\0%s\\0' "$?"
  else
    printf '\\0\\0%s\\0' "$status"
  fi
done`;

/** What `bash -n` makes of each text. A text is valid if bash accepts it with or without extglob. */
export async function checkSyntax(bash: Bash, texts: readonly string[]): Promise<SyntaxVerdict[]> {
  const groups = groupsOf(texts);
  const together = await checkEach(
    bash,
    groups.map((group) => joined(group.map((index) => texts[index] ?? ""))),
  );
  // Only a clean result is believed of a group. Whatever is reported comes from a text on its own.
  const cleared = new Set(groups.filter((_, index) => together[index]?.kind === "valid").flat());
  const alone = await checkEach(
    bash,
    texts.filter((_, index) => !cleared.has(index)),
  );
  let next = 0;
  return texts.map((_, index) => (cleared.has(index) ? { kind: "valid" } : (alone[next++] as SyntaxVerdict)));
}

async function checkEach(bash: Bash, texts: readonly string[]): Promise<SyntaxVerdict[]> {
  if (texts.length === 0) return [];
  try {
    return await withScratchFolder(async (cwd) => {
      texts.forEach((text, index) => writeFileSync(join(cwd, String(index)), encodeUtf8(text)));
      const args = ["--norc", "-c", DRIVER, "bashlint", String(texts.length), bash.path];
      const run = await runProgram({ program: bash.path, args, cwd, env: ENVIRONMENT, seconds: 120 });
      const fields = run.stdout.toString().split("\0");
      return texts.map((_, index): SyntaxVerdict => {
        const [status, said, saidWithExtglob, statusWithExtglob] = fields.slice(index * 4, index * 4 + 4);
        if (!statusWithExtglob)
          return { kind: "failed", reason: run.timedOut ? "it timed out" : failureOf(run) };
        return kinder(verdict(status, said), verdict(statusWithExtglob, saidWithExtglob));
      });
    });
  } catch (error) {
    return texts.map(() => ({ kind: "failed", reason: reasonOf(error) }));
  }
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
  if (plain.kind === "warning" && extglob.kind === "valid") return extglob;
  if (plain.kind !== "error" || extglob.kind === "failed") return plain;
  return extglob.kind !== "error" || extglob.line > plain.line ? extglob : plain;
}
