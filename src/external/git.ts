import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { errorCode, InputError, reasonOf } from "../source/input-error.js";
import { below } from "../source/paths.js";
import { findProgram } from "./find-program.js";
import { gitRootOf } from "./git-root.js";

/** An entry of the index or of a commit. */
export interface Blob {
  mode: string;
  id: string;
}

export const EXECUTABLE_MODE = "100755";
export const LINK_MODE = "120000";
export const SUBMODULE_MODE = "160000";

type Arguments = readonly string[];

const DIFF = ["diff", "--raw", "-z", "--no-abbrev", "--no-renames", "--no-relative", "--ignore-submodules"];

function gitProgram(): string {
  const git = findProgram("git");
  if (!git) throw new InputError("git is not installed.");
  return git;
}

/** The files below a folder that git tracks though a .gitignore matches them; none if git cannot tell. */
export function trackedButIgnored(folder: string): string[] {
  const git = gitRootOf(folder) && findProgram("git");
  if (!git) return [];
  // A repository's own settings can name a monitor for git to run.
  const args = ["-c", "core.fsmonitor=", "ls-files", "-ciz", "--exclude-per-directory=.gitignore"];
  const { status, stdout } = spawnSync(git, args, { cwd: folder, encoding: "utf8", maxBuffer: Infinity });
  return status === 0
    ? stdout
        .split("\0")
        .slice(0, -1)
        .map((path) => below(folder, path))
    : [];
}

/** A work tree's repository. Paths are absolute. Git answers at once, so these calls do not yield. */
export class Repository {
  readonly root: string;
  readonly #cwd: string;

  /** `flag` is what needs git, for the message when there is no repository. */
  constructor(cwd: string, flag: string) {
    // A hook may be given GIT_DIR, with which git takes whatever directory it runs in for the root.
    this.#cwd = gitRootOf(cwd) ?? cwd;
    const [inside, up] =
      this.#try(["rev-parse", "--is-inside-work-tree", "--show-cdup"]).bytes?.toString().split("\n") ?? [];
    if (inside !== "true")
      throw new InputError(`${flag} needs a git repository, and ${cwd} is not in one that git will open.`);
    this.root = resolve(this.#cwd, up ?? "");
  }

  #try(args: Arguments, input?: Buffer, limit = Infinity): { bytes?: Buffer; said: string } {
    const { status, stdout, stderr, error } = spawnSync(gitProgram(), args, {
      cwd: this.#cwd,
      input,
      maxBuffer: limit,
    });
    if (error && errorCode(error) === "ENOBUFS") return { bytes: stdout.subarray(0, limit), said: "" };
    if (error) throw new InputError(`git could not be run: ${reasonOf(error)}`);
    return {
      ...(status === 0 && { bytes: stdout }),
      said: stderr.toString().split("\n", 1)[0] ?? "",
    };
  }

  #run(args: Arguments, input?: Buffer, limit?: number): Buffer {
    const { bytes, said } = this.#try(args, input, limit);
    if (!bytes) throw new InputError(`git ${args[0]} failed: ${said}`);
    return bytes;
  }

  #fields(args: Arguments): string[] {
    return this.#run(args).toString().split("\0").slice(0, -1);
  }

  /** What a commit would hold. */
  index(): Map<string, Blob> {
    const entries = new Map<string, Blob>();
    for (const line of this.#fields(["ls-files", "--stage", "-z", "--full-name", "--", ":/"])) {
      // The mode, id and stage, with a space between them.
      const tab = line.indexOf("\t");
      const path = line.slice(tab + 1);
      if (line[tab - 1] !== "0")
        throw new InputError(`${path} has a merge conflict; resolve it and stage it first.`);
      entries.set(below(this.root, path), { mode: line.slice(0, 6), id: line.slice(7, tab - 2) });
    }
    for (const path of this.#onlyIntended(entries)) entries.delete(path);
    return entries;
  }

  /** `git add -N` lists a file as an empty one, and only a diff tells the two apart. */
  #onlyIntended(entries: ReadonlyMap<string, Blob>): string[] {
    const [first] = entries.values();
    const idOfEmpty = (type: string): string =>
      createHash(first?.id.length === 40 ? "sha1" : "sha256")
        .update(`${type} 0\0`)
        .digest("hex");
    const emptyBlob = idOfEmpty("blob");
    const empty = [...entries].filter(([, { id }]) => id === emptyBlob).map(([path]) => path);
    if (empty.length === 0) return [];
    const staged = this.#changes([...DIFF, "--cached", "--ita-invisible-in-index", idOfEmpty("tree"), "--"]);
    return empty.filter((path) => !staged.has(path));
  }

  /** What each changed path held before, or undefined for a new one. A rename is a deletion and an addition. */
  #changes(diff: Arguments): Map<string, Blob | undefined> {
    const fields = this.#fields(diff);
    const changes = new Map<string, Blob | undefined>();
    for (let at = 0; at < fields.length; at += 2) {
      const [mode = "", , id = ""] = (fields[at] ?? "").slice(1).split(" ");
      changes.set(resolve(this.root, fields[at + 1] ?? ""), mode === "000000" ? undefined : { mode, id });
    }
    return changes;
  }

  stagedChanges(): Map<string, Blob | undefined> {
    return this.#changes([...DIFF, "--cached", "--"]);
  }

  /** The files that may differ from what is staged. */
  unstaged(): Set<string> {
    const paths = this.#fields(["diff-files", "--name-only", "-z", "--no-relative", "--ignore-submodules"]);
    return new Set(paths.map((path) => below(this.root, path)));
  }

  /** The work tree against its merge base with `ref`, files that are not yet tracked included. */
  changesSince(ref: string): Map<string, Blob | undefined> {
    const base = ref.startsWith("-")
      ? undefined
      : this.#try(["merge-base", ref, "HEAD"]).bytes?.toString().trim();
    if (!base) {
      throw new InputError(
        `--changed: '${ref}' is not a commit that shares history with HEAD. In a shallow clone, fetch more history.`,
      );
    }
    const untracked = this.#fields([
      "ls-files",
      "--others",
      "--exclude-standard",
      "-z",
      "--full-name",
      "--",
      ":/",
    ]);
    return new Map([
      ...untracked.map((path) => [resolve(this.root, path), undefined] as const),
      ...this.#changes([...DIFF, base, "--"]),
    ]);
  }

  /** Gives no more than `limit` bytes. */
  read({ id }: Blob, limit?: number): Buffer {
    return this.#run(["cat-file", "blob", id], undefined, limit);
  }

  /** In a hook of `git commit PATH`, the index is a copy that is thrown away afterwards. */
  get hasTemporaryIndex(): boolean {
    return /next-index-\d+/.test(process.env.GIT_INDEX_FILE ?? "");
  }

  isIgnored(path: string): boolean {
    return this.#try(["check-ignore", "--quiet", "--", path]).bytes !== undefined;
  }

  /** Puts exactly these bytes in the index, whatever the work tree holds by now. */
  stage(path: string, bytes: Buffer, executable: boolean): void {
    const id = this.#run(["hash-object", "-w", "--no-filters", "--stdin"], bytes).toString().trim();
    const entry = `${executable ? EXECUTABLE_MODE : "100644"} ${id}\t${path.slice(this.root.length + 1)}\0`;
    this.#run(["update-index", "-z", "--index-info"], Buffer.from(entry));
  }

  /** Honours core.hooksPath, and is shared by all of a repository's work trees. */
  hooksFolder(): string {
    return resolve(this.#cwd, this.#run(["rev-parse", "--git-path", "hooks"]).toString().replace(/\n$/, ""));
  }
}
