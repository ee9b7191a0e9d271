import { spawnSync } from "node:child_process";
import { dirname, join, relative } from "node:path";
import { findProgram } from "../external/find-program.js";
import { gitRootOf } from "../external/git-root.js";
import { SUBMODULE_MODE } from "../external/git.js";
import { reasonOf } from "../source/input-error.js";
import { ancestors, isWithin } from "../source/paths.js";
import { disk } from "../source/tree.js";

/** Why no fix may change a file. `submodule` is that folder's absolute path. */
export type Limit = { kind: "ignored" } | { kind: "submodule"; submodule: string };

export interface OffLimits {
  /** By the paths that were asked about. */
  files: Map<string, Limit>;
  /** What went wrong, for each repository about which git would not answer. */
  unanswered: Map<string, string>;
}

/**
 * The files that lie in a submodule or that git ignores: a change there shows in no `git diff`, and
 * may have no way back. Whoever works inside such a folder, as `cwd` tells, does mean it.
 */
export function offLimits(paths: readonly string[], cwd: string): OffLimits {
  const here = disk.realPath(cwd);
  const result: OffLimits = { files: new Map(), unanswered: new Map() };
  for (const [root, questions] of questionsByRepository(paths, here)) {
    const git = gitIn(root, here, (reason) => result.unanswered.set(root, reason));
    const submodules = submodulesOf(root, git);
    const others: Question[] = [];
    for (const question of questions) {
      const submodule = ancestors(question.subject).find((folder) => submodules.has(folder));
      if (submodule && !isWithin(submodule, here))
        result.files.set(question.path, { kind: "submodule", submodule });
      else if (!submodule && (question.isOwn || isWithin(root, here))) others.push(question);
    }
    const named = (path: string): string => `./${relative(root, path)}`;
    const start = here !== root && gitRootOf(here) === root ? [here] : [];
    const asked = [...start, ...others.map(({ subject }) => subject)].map((path) => `${named(path)}\0`);
    const ignored = new Set(others.length > 0 ? git(["check-ignore", "-z", "--stdin"], asked.join("")) : []);
    for (const { path, subject } of others) {
      const isWorkedIn = ignored.has(named(here)) && isWithin(here, subject);
      if (ignored.has(named(subject)) && !isWorkedIn) result.files.set(path, { kind: "ignored" });
    }
  }
  return result;
}

interface Question {
  path: string;
  /** The file behind any link, or else the root of the inner repository that holds it. */
  subject: string;
  isOwn: boolean;
}

/** Each repository around a file has a say, out to the one that holds `here`. */
function questionsByRepository(paths: readonly string[], here: string): Map<string, Question[]> {
  const questions = new Map<string, Question[]>();
  for (const path of paths) {
    const real = disk.realPath(path);
    for (let subject = real; subject !== "/" && !isWithin(subject, here);) {
      const root = gitRootOf(dirname(subject));
      if (!root) break;
      if (!questions.has(root)) questions.set(root, []);
      questions.get(root)?.push({ path, subject, isOwn: subject === real });
      subject = root;
    }
  }
  return questions;
}

/** Gives the fields that git prints under `-z`. */
type Git = (args: string[], input?: string) => string[];

function gitIn(root: string, here: string, onFailure: (reason: string) => void): Git {
  // What a hook is told about its own repository would mislead git in any other.
  const isForeign = gitRootOf(here) !== root;
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^GIT_\w+_PATHSPECS$/.test(name) &&
        !(isForeign && /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR)$/.test(name)),
    ),
  );
  const program = findProgram("git");
  return (args, input) => {
    const answer = program
      ? spawnSync(program, args, { cwd: root, env, input, maxBuffer: Infinity })
      : undefined;
    // Status 1 says that nothing matches.
    if (answer?.status === 0 || answer?.status === 1)
      return answer.stdout.toString().split("\0").slice(0, -1);
    const said = answer?.stderr?.toString().split("\n", 1)[0];
    onFailure(answer ? said || reasonOf(answer.error ?? "it failed") : "it is not installed");
    return [];
  };
}

/** Those in the index, and those that are only declared so far. */
function submodulesOf(root: string, git: Git): Set<string> {
  const staged = git(["ls-files", "--stage", "-z"])
    .filter((entry) => entry.startsWith(SUBMODULE_MODE))
    .map((entry) => entry.slice(entry.indexOf("\t") + 1));
  const declared = disk.status(join(root, ".gitmodules"))
    ? git(["config", "-z", "--file", ".gitmodules", "--get-regexp", "^submodule\\..*\\.path$"])
    : [];
  const names = [...staged, ...declared.map((entry) => entry.slice(entry.indexOf("\n") + 1))];
  return new Set(names.map((name) => join(root, name, ".").replace(/\/$/, "")));
}
