import { posix } from "node:path";
import { nameMatcher } from "../../analysis/intent/names.js";
import { argumentsOf, commandName } from "../../analysis/tree/commands.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Word } from "../../syntax/nodes.js";
import { defineRule, type FileContext } from "../rule.js";
import { script } from "./example.js";
import { FILE_COMMANDS, runtimeFunction } from "./names.js";
import { assignmentsBehind, globOf, valuesOf } from "./values.js";

/** A `--` after a step that has no operand. */
interface Cut extends Span {
  program: string;
  next: string;
  /** The step cannot work as it stands. */
  isCertain: boolean;
}

const needsOperand = nameMatcher(FILE_COMMANDS);

export default defineRule({
  id: "runtime/undo-step",
  kind: "defect",
  summary: "A step of `returnUndo` holds no `--` of its own.",
  description: `\`--\` separates the steps of \`returnUndo\`, so \`rm -f -- "$file"\` is two steps, and the second is the file.

It is an error after a program that needs an operand, such as \`rm\`, \`chmod MODE\` or \`git checkout\`. It is a warning
where a lone path follows any other program and its options, unless the path names a shell script. The steps may be
collected in an array.`,
  level: "error",
  examples: {
    bad: [script("", 'make site || returnUndo $? rm -rf -- "$1" || exit $?')],
    good: [script("", 'make site || returnUndo $? rm -rf "$1" -- make clean || exit $?')],
  },
  check({ file, note }: FileContext<unknown, Cut>) {
    const seen = new Set<readonly Word[]>();
    return {
      SimpleCommand(command) {
        if (commandName(command) !== "returnUndo") return;
        const args = argumentsOf(command).slice(1);
        const arrays = args
          .flatMap((word) => assignmentsBehind(word, file))
          .map(({ elements }) => elements ?? []);
        for (const words of [args, ...arrays]) {
          if (!seen.has(words)) cutsIn(words, file).forEach((cut) => note(cut));
          seen.add(words);
        }
      },
    };
  },
  linksOnlyNotes: true,
  link({ file, project, notes, report }) {
    if (!runtimeFunction("returnUndo", file, project)) return;
    for (const cut of notes) {
      if (!cut.isCertain && project.definitions(cut.program).length > 0) continue;
      const message = `'--' ends the step '${cut.program}', so ${cut.next} is taken for a command; leave the '--' out.`;
      report(cut, message, { warningOnly: !cut.isCertain });
    }
  },
});

function cutsIn(words: readonly Word[], file: ParsedFile): Cut[] {
  const cuts: Cut[] = [];
  let start = 0;
  for (const [index, word] of words.entries()) {
    if (globOf(word) !== "--") continue;
    const step = words.slice(start, index).map(globOf);
    start = index + 1;
    const [next, after] = words.slice(start);
    // To chmod, `-x` is a mode and not an option.
    const plain = step.filter(
      (text, at) => !text.startsWith("-") || (step[at - 1] === "chmod" && /^-[rwx]/.test(text)),
    );
    const [program, ...operands] = plain.slice(
      Math.max(
        0,
        plain.findIndex((text) => !RUNNERS.has(text)),
      ),
    );
    if (!next || !program || program.includes("*")) continue;
    const isCertain = operands.length < 2 && needsOperand([posix.basename(program), ...operands].join(" "));
    const isLonePath = (!after || globOf(after) === "--") && valuesOf(next, file).every(isPathOfData);
    const endsOpen = operands.length === 0 || step.at(-1)?.startsWith("-");
    if (isCertain || (isLonePath && endsOpen))
      cuts.push({ ...spanOf(word), program, next: next.text, isCertain });
  }
  return cuts;
}

/** These run the words that follow them. */
const RUNNERS = new Set(["sudo", "command", "run::command", "execute", "muzzle"]);

function isPathOfData(word: Word): boolean {
  const glob = globOf(word);
  return glob.includes("/") ? !/\.(ba)?sh$|(^|\/)s?bin\//.test(glob) : /\bmktemp\b/.test(word.text);
}
