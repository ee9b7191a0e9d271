import { resolve } from "node:path";
import { memoize } from "../../analysis/memo.js";
import type { Host } from "../../analysis/project.js";
import { findProgram } from "../../external/machine.js";
import { digest } from "../../source/hash.js";
import { disk, readText, type Tree } from "../../source/tree.js";

type Question = "kindOf" | "readText" | "isOnPath";

/** A question, what it was about, and the answer (for a text, its hash). */
export type Exchange = [question: Question, subject: string, answer: string];

/** A host that remembers what it was asked, so that a result can be kept for as long as the answers hold. */
export interface RecordingHost extends Host {
  exchanges(): Exchange[];
  stillHolds(exchanges: readonly Exchange[]): boolean;
}

/** `bundled` gives the real paths of files that are indexed under names of their own. */
export function createHost(
  tree: Tree,
  root: string,
  paths: () => readonly string[],
  bundled: ReadonlyMap<string, string>,
): RecordingHost {
  const world: Pick<Host, Question> = {
    kindOf(path) {
      if (bundled.has(path)) return "file";
      const kind = tree.status(resolve(root, path))?.kind;
      return kind === "other" ? "file" : kind;
    },
    readText(path) {
      const real = bundled.get(path);
      return real ? readText(disk, real) : readText(tree, resolve(root, path));
    },
    isOnPath: memoize((name: string) => findProgram(name) !== undefined),
  };
  const brief = (question: Question, answer: unknown): string =>
    question === "readText" ? digest([answer]) : String(answer);
  const asked = new Map<string, Exchange>();
  const recorded =
    <Answer>(question: Question, answerTo: (subject: string) => Answer) =>
    (subject: string): Answer => {
      const answer = answerTo(subject);
      const key = question + subject;
      if (!asked.has(key)) asked.set(key, [question, subject, brief(question, answer)]);
      return answer;
    };
  return {
    kindOf: recorded("kindOf", world.kindOf),
    readText: recorded("readText", world.readText),
    isOnPath: recorded("isOnPath", world.isOnPath),
    paths,
    exchanges: () => [...asked.values()],
    stillHolds: (exchanges) =>
      exchanges.every(([question, subject, answer]) => brief(question, world[question](subject)) === answer),
  };
}
