import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { reasonOf } from "../source/input-error.js";
import { encodeUtf8 } from "../source/utf8.js";
import { findProgram } from "./find-program.js";
import { failureOf, runProgram, withScratchFolder } from "./process.js";
import { versionText } from "./version.js";

export interface Bash {
  path: string;
  /** Such as "5.2.15". */
  version: string;
}

export type SyntaxVerdict =
  /** `needsExtglob` is the line that bash rejects without that option. */
  | { kind: "valid"; needsExtglob?: number }
  | { kind: "error" | "warning"; line: number; message: string }
  | { kind: "failed"; reason: string };

// BASH_ENV, SHELLOPTS, BASHOPTS, POSIXLY_CORRECT and the locale all change what bash accepts or says.
const ENVIRONMENT = { LC_ALL: "C" };

export async function findBash(): Promise<Bash | undefined> {
  const path = findProgram("bash");
  if (!path) return undefined;
  const said = await versionText(path, ENVIRONMENT);
  const version = /version (\d+\.\d+(?:\.\d+)?)/.exec(said)?.[1];
  return version ? { path, version } : undefined;
}

/**
 * A last line for every text. At some errors bash stops reading, says nothing and exits 0, so it must be seen
 * to get here. The space keeps it a comment after a last backslash.
 */
const END = " # the end of the text for bash -n";

// One bash starts the others, which is far cheaper than starting each from Node. A text goes to
// standard input and is never named: as an argument, a file called `+n` would switch -n off.
// With -v, bash repeats what it reads. A text that is not plainly valid is read again in each mode
// from a pipe, which is slower, but keeps what bash has left unread.
const DRIVER = `
for ((i = 0; i < $1; i++)); do
  if "$2" --norc -nv <"$i" 2>said && said=$(<said) && [[ $said == *"$3" && $said != *': line '[0-9]* ]]; then
    printf '0\\0\\0\\0%.0s' plain extglob
    continue
  fi
  for mode in +O -O; do
    printf '%s\\n' "$(<"$i")" | {
      said=$("$2" --norc "$mode" extglob -n 2>&1)
      status=$?
      IFS= read -rd '' unread
      printf '%s\\0' "$status" "$said" "$unread"
    }
  done
done`;

/** What `bash -n` makes of each text. A text is valid if bash accepts it with or without extglob. */
export async function checkSyntax(bash: Bash, texts: readonly string[]): Promise<SyntaxVerdict[]> {
  if (texts.length === 0) return [];
  try {
    return await withScratchFolder(async (cwd) => {
      const inputs = texts.map(withEnd);
      inputs.forEach((text, index) => writeFileSync(join(cwd, String(index)), encodeUtf8(text)));
      const args = ["--norc", "-c", DRIVER, "bashlint", String(texts.length), bash.path, END];
      const run = await runProgram({ program: bash.path, args, cwd, env: ENVIRONMENT, seconds: 120 });
      const fields = run.stdout.toString().split("\0").slice(0, -1);
      return inputs.map((text): SyntaxVerdict => {
        const [plain, extglob] = [fields.splice(0, 3), fields.splice(0, 3)];
        if (extglob.length < 3)
          return { kind: "failed", reason: run.timedOut ? "it timed out" : failureOf(run) };
        return kinder(verdict(text, plain), verdict(text, extglob));
      });
    });
  } catch (error) {
    return texts.map(() => ({ kind: "failed", reason: reasonOf(error) }));
  }
}

/** An added blank line would end the here-document of `<<''`. */
function withEnd(text: string): string {
  return `${text}${text.endsWith("\n") ? "" : "\n"}${END}\n`;
}

const STOPPED =
  "syntax error in a '[[ ]]' or 'for (( ))': bash stops here in silence, and runs nothing further";

function verdict(text: string, [status = "", said = "", unread = ""]: string[]): SyntaxVerdict {
  const complaints = [...said.matchAll(/^.*?: line (\d+): (warning: )?(.*)$/gm)].map(
    ([, line, warning, message = ""]) => ({
      kind: warning ? ("warning" as const) : ("error" as const),
      line: Number(/^here-document at line (\d+)/.exec(message)?.[1] ?? line),
      message,
    }),
  );
  // `[[ a b ]]` prints an error and still exits 0.
  const error = complaints.find(({ kind }) => kind === "error");
  if (error) return error;
  if (unread && Number(status) <= 2)
    return { kind: "error", line: text.split("\n").length - unread.split("\n").length, message: STOPPED };
  if (status === "0") return complaints[0] ?? { kind: "valid" };
  return { kind: "failed", reason: `it exited with status ${status}` };
}

/** Of two errors, the later one is the real one: the earlier comes from the wrong extglob setting. */
function kinder(plain: SyntaxVerdict, extglob: SyntaxVerdict): SyntaxVerdict {
  if (plain.kind === "warning" && extglob.kind === "valid") return extglob;
  if (plain.kind === "error" && extglob.kind === "valid") return { kind: "valid", needsExtglob: plain.line };
  if (plain.kind !== "error" || extglob.kind === "failed") return plain;
  return extglob.kind !== "error" || extglob.line > plain.line ? extglob : plain;
}
