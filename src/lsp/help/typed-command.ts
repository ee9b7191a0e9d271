import { KEYWORDS } from "../../analysis/tree/commands.js";
import type { Token } from "../../syntax/nodes.js";
import type { View } from "../names/view.js";

/** The command at the cursor, as far as it has been typed. */
export interface TypedCommand {
  /** The name and the finished arguments; none while the name is being typed. */
  words: Token[];
  /** The word that ends at the cursor, which may be empty. */
  current: Token;
}

interface Level {
  words: Token[];
  start: number;
  quote: string | undefined;
  closer: string | undefined;
}

/** After these, a command starts. */
const LEADERS = /^(!|\{|if|then|elif|else|while|until|do|time|builtin|command|exec|[A-Za-z_]\w*\+?=.*)$/s;

/** The line is seldom valid bash yet, so this reads it by its quotes and operators alone. Undefined in a comment. */
export function typedCommand(view: View, offset: number): TypedCommand | undefined {
  const { text } = view;
  let from = text.slice(0, offset).lastIndexOf("\n") + 1;
  while (text.endsWith("\\\n", from)) from = text.slice(0, from - 1).lastIndexOf("\n") + 1;

  const outer: Level[] = [];
  let level: Level = { words: [], start: from, quote: undefined, closer: undefined };
  const endWord = (at: number): void => {
    const word = text.slice(level.start, at);
    const leads = level.words.length === 0 && LEADERS.test(word);
    if (word !== "" && !leads) level.words.push({ text: word, start: level.start, end: at });
    level.start = at + 1;
  };
  for (let at = from; at < offset; at++) {
    const char = text.charAt(at);
    if (level.quote === "'") level.quote = char === "'" ? undefined : "'";
    else if (char === "\\") {
      if (text[++at] === "\n" && level.start === at - 1) level.start = at + 1;
    } else if (char === level.closer && !level.quote) level = outer.pop() ?? level;
    else if (char === "`" || (char === "(" && /[$<>]/.test(text.charAt(at - 1)))) {
      outer.push(level);
      level = { words: [], start: at + 1, quote: undefined, closer: char === "`" ? "`" : ")" };
    } else if (char === '"' || (char === "'" && !level.quote)) level.quote = level.quote ? undefined : char;
    else if (level.quote) continue;
    else if (char === "#" && at === level.start) return undefined;
    else if (char === " " || char === "\t") endWord(at);
    else if (/[;|&()]/.test(char) && !/[<>]/.test(text.charAt(at - 1)))
      Object.assign(level, { words: [], start: at + 1 });
  }
  if (KEYWORDS.has(level.words[0]?.text ?? "")) return undefined;

  // Behind a wrapper, such as `catch db::open …`, it is the inner command that is being typed.
  const wrapped = view.project.referencesIn(view.facts).filter(({ via, kind }) => via && kind === "command");
  const inner = level.words.findLastIndex((word) => wrapped.some(({ start }) => start === word.start));
  const start = Math.min(level.start, offset);
  return {
    words: level.words.slice(Math.max(inner, 0)),
    current: { text: text.slice(start, offset), start, end: offset },
  };
}
