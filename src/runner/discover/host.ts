import { memoize } from "../../analysis/memo.js";
import type { Host } from "../../analysis/project/project.js";
import { findProgram } from "../../external/find-program.js";
import { resolveFrom } from "../../source/paths.js";
import { disk } from "../../source/tree.js";
import { recall } from "../cache/table.js";
import { type Content, type Contents, readableContentAt, textOf } from "./contents.js";
import { loadFile, type ProjectFile } from "./project-file.js";

type Question = "kindOf" | "content" | "file" | "isOnPath";

/** A question, what it was about, and the answer (for a content, its id). */
export type Exchange = [question: Question, subject: string, answer: string];

/** A host that remembers what it was asked, so that a result can be kept for as long as the answers hold. */
export interface RecordingHost extends Host {
  /** Loads a file that the walk did not find. */
  load(path: string): ProjectFile;
  exchanges(): Exchange[];
  stillHolds(exchanges: readonly Exchange[]): boolean;
}

/**
 * `bundled` gives the real paths of files that are indexed under names of their own. Reading one of
 * `shellFiles` is not recorded: it gives the text that is being linted.
 */
export function createHost(
  contents: Contents,
  root: string,
  listed: Pick<Host, "paths" | "links">,
  bundled: ReadonlyMap<string, string>,
  shellFiles: ReadonlyMap<string, ProjectFile>,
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

  const contentOf = recorded(
    "content",
    (path): Content | undefined => {
      const real = bundled.get(path);
      return readableContentAt(
        real ? { ...contents, tree: disk } : contents,
        real ?? resolveFrom(root, path),
      );
    },
    (content) => content?.id ?? "",
  );
  const attempt = <Answer>(path: string, use: (content: Content) => Answer): Answer | undefined => {
    const content = contentOf(path);
    try {
      return content && use(content);
    } catch {
      // Git could not give it, or it is too large to be a string.
      return undefined;
    }
  };
  return {
    kindOf: recorded("kindOf", (path) => {
      if (bundled.has(path)) return "file";
      const kind = contents.tree.status(resolveFrom(root, path))?.kind;
      return kind === "other" ? "file" : kind;
    }),
    readText(path) {
      const file = shellFiles.get(path);
      return file && !file.problem ? file.source.text : attempt(path, textOf);
    },
    recall: (path, question, compute) =>
      attempt(path, (content) => recall(content.row, question, () => compute(textOf(content)))),
    load: recorded(
      "file",
      (path) => loadFile(contents, path, resolveFrom(root, path)),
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
