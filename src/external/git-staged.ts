import { join } from "node:path";
import { ancestors } from "../source/paths.js";
import { disk } from "../source/tree.js";
import { findProgram } from "./find-program.js";
import { runProgram } from "./process.js";

// This is loaded before all else, so that git works while the rest of the program is loaded: keep its imports few.

export type Arguments = readonly string[];

/** What git printed, by the arguments below. */
export type Answers = Map<Arguments, Buffer>;

export const WHERE = ["rev-parse", "--is-inside-work-tree", "--show-cdup"];
export const INDEX = ["ls-files", "--stage", "-z", "--full-name", "--", ":/"];
export const DIFF = [
  "diff",
  "--raw",
  "-z",
  "--no-abbrev",
  "--no-renames",
  "--no-relative",
  "--ignore-submodules",
];
export const STAGED = [...DIFF, "--cached", "--"];

/** No answer holds this: no path that git lists is `/`. */
const END = "\0/\0";

export function gitRootOf(directory: string): string | undefined {
  return ancestors(directory).find((folder) => disk.status(join(folder, ".git")));
}

/** A hook may be given GIT_DIR, with which git takes whatever directory it runs in for the root. */
export function folderForGit(cwd: string): string {
  return gitRootOf(cwd) ?? cwd;
}

/**
 * The three fixed questions of `--staged` go to one shell: Node takes longer to start a program than git
 * takes to answer. There are no answers if anything fails; asking each by itself then tells why.
 */
async function ask(): Promise<Answers> {
  const questions = [WHERE, INDEX, STAGED];
  // A daemon that git starts, such as a file monitor, must not inherit the pipe for errors: it would never close.
  const script = questions
    .map((args) => `"$0" ${args.join(" ")} 2>/dev/null && printf '\\0/\\0'`)
    .join(" && ");
  const git = findProgram("git");
  if (!git) return new Map();
  const cwd = folderForGit(process.cwd());
  const { status, stdout } = await runProgram({ program: "/bin/sh", args: ["-c", script, git], cwd });
  let start = 0;
  const next = (): Buffer => {
    const answer = stdout.subarray(start, stdout.indexOf(END, start));
    start += answer.length + END.length;
    return answer;
  };
  return new Map(status === 0 ? questions.map((args) => [args, next()]) : []);
}

let asked: Promise<Answers> | undefined;

/** About the repository of the working directory. Git is asked once, however often this is called. */
export function askWhatIsStaged(): Promise<Answers> {
  return (asked ??= ask().catch(() => new Map()));
}
