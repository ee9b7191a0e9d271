import { memoize } from "../../analysis/memo.js";
import type { Host } from "../../analysis/project/host.js";
import { findProgram } from "../../external/find-program.js";
import { resolveFrom } from "../../source/paths.js";
import { disk, type Tree } from "../../source/tree.js";
import { loadFile, type ProjectFile } from "./project-file.js";
import { type Text, textOf } from "./text.js";

type Question = "kindOf" | "text" | "file" | "isOnPath";

/** A question, what it was about, and the answer (for a text, its hash). */
export type Exchange = [question: Question, subject: string, answer: string];

/** A host that remembers what it was asked, so that a result can be kept for as long as the answers hold. */
export interface RecordingHost extends Host {
  /** Loads a file that the walk did not find. */
  load(path: string): ProjectFile;
  exchanges(): Exchange[];
  stillHolds(exchanges: readonly Exchange[]): boolean;
}

/** `bundled` gives the real paths of files that are indexed under names of their own. */
export function createHost(
  tree: Tree,
  root: string,
  listed: Pick<Host, "paths" | "links">,
  bundled: ReadonlyMap<string, string>,
): RecordingHost {
  const asked = new Map<string, Exchange>();
  const briefAnswers = new Map<Question, (subject: string) => string>();
  function recorded<Answer>(
    question: Question,
    answerTo: (subject: string) => Answer,
    brief: (answer: Answer) => string = String,
  ): (subject: string) => Answer {
    briefAnswers.set(question, (subject) => brief(answerTo(subject)));
    return (subject) => {
      const answer = answerTo(subject);
      const key = question + subject;
      if (!asked.has(key)) asked.set(key, [question, subject, brief(answer)]);
      return answer;
    };
  }

  const textAt = recorded(
    "text",
    (path) => {
      const real = bundled.get(path);
      return real ? readableText(disk, real) : readableText(tree, resolveFrom(root, path));
    },
    (text) => text?.hash ?? "",
  );
  return {
    kindOf: recorded("kindOf", (path) => {
      if (bundled.has(path)) return "file";
      const kind = tree.status(resolveFrom(root, path))?.kind;
      return kind === "other" ? "file" : kind;
    }),
    readText: (path) => textAt(path)?.source.text,
    recall: (path, question, compute) => textAt(path)?.recall(question, compute),
    load: recorded(
      "file",
      (path) => loadFile(tree, path, resolveFrom(root, path)),
      ({ hash, executable, problem }) => problem ?? `${hash} ${executable}`,
    ),
    isOnPath: recorded(
      "isOnPath",
      memoize((name: string) => findProgram(name) !== undefined),
    ),
    ...listed,
    exchanges: () => [...asked.values()],
    stillHolds: (exchanges) =>
      exchanges.every(([question, subject, answer]) => briefAnswers.get(question)?.(subject) === answer),
  };
}

function readableText(tree: Tree, path: string): Text | undefined {
  try {
    return tree.status(path)?.kind === "file" ? textOf(tree.read(path)) : undefined;
  } catch {
    // Git could not give it, or it is too large to be a string.
    return undefined;
  }
}
