import { memoizeWeakly } from "../../analysis/memo.js";
import { decode, type Source } from "../../source/decode.js";
import { digest } from "../../source/hash.js";

/** What a file holds, and what has been worked out from that alone. */
export interface Text {
  source: Source;
  hash: string;
  /** Computes an answer about the text once. `question` is its name. */
  recall: <Answer>(question: string, compute: (text: string) => Answer) => Answer;
}

/** A workspace gives the same bytes until a file changes, so this lasts from one run to the next. */
export const textOf = memoizeWeakly((bytes: Buffer): Text => {
  const source = decode(bytes);
  const answers = new Map<string, unknown>();
  return {
    source,
    hash: digest(bytes),
    recall<Answer>(question: string, compute: (text: string) => Answer): Answer {
      if (!answers.has(question)) answers.set(question, compute(source.text));
      return answers.get(question) as Answer;
    },
  };
});
