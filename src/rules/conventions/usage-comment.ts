import type { ParsedFile } from "../../analysis/tree/file.js";
import { looksPrivate } from "../../analysis/intent/names.js";
import { speaksOfArguments } from "../../analysis/intent/prose.js";
import { isDescription } from "../../analysis/intent/purpose.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { commentBeside, commentBlocksAbove, isJustDetached } from "../../analysis/usage/block.js";
import { isSignature } from "../../analysis/usage/headings.js";
import { usageOf } from "../../analysis/usage/index.js";
import type { UsageComment } from "../../analysis/usage/model.js";
import { takesArguments } from "../../analysis/usage/parameters.js";
import type { FunctionDefinition } from "../../syntax/nodes.js";
import { defineRule } from "../rule.js";
import { byFunction } from "../scores.js";

const PARTS = ["usage", "arguments", "returns", "example"] as const;

type Part = (typeof PARTS)[number];

const LINES: Record<Part, string> = {
  usage: "'# Usage: …'",
  arguments: "'# Argument: name - Text'",
  returns: "'# Return Code: 1 - Text'",
  example: "'# Example: …'",
};

export default defineRule({
  id: "usage-comment",
  kind: "convention",
  summary: "A comment above each public function says what it does and what it takes.",
  description: `A bash function has no signature, so its comment is all that a caller has to go by. \`bashlint doc\` and the
rules about arguments read it too.

The comment stands directly above the function, on its first line, or further up if it shows a call of it. It needs a
description; a section's banner, code that is commented out, directives, a shebang, a licence and a \`TODO\` are none. If the body reads \`$1\` or \`$@\`, it must also say what the function takes, in prose
or in any of these styles:

| Style | Lines |
| --- | --- |
| The runtime's | \`Argument: name - Type. Required. Text\`, \`Return Code: 1 - Text\`, \`Example:\` |
| Google's | \`Arguments:\` and \`Returns:\`, each above an indented list |
| shdoc's and Javadoc's | \`@description\`, \`@arg\`, \`@option\`, \`@param\`, \`@exitcode\`, \`@example\` |
| The kernel's | \`@path: Text\`, where the body sets \`path\` to an argument; \`@1: Text\` |
| Plain | \`Usage:\`, \`params:\`, \`return:\`, \`$1 - Text\`, or a line that starts with the function's name |

To trace the arguments, or to answer \`--help\` and refuse the rest, is not to take any. The rule leaves alone private and nested functions, those named like \`.helper\` or \`:helper\`, a second definition of a documented name, one whose call is shown
in the comment of the function before it, and functions that
describe themselves with composure's \`about\`, \`declare desc="…"\` or \`local __doc__="…"\`.`,
  level: "error",
  score: byFunction("public functions are documented", (fn) => fn.public),
  roles: ["library"],
  options: {
    require: {
      type: "strings",
      values: PARTS,
      default: [],
      description: "Parts that every comment must have. `arguments` applies where the body reads any.",
    },
  },
  examples: {
    bad: [`db::close() {\n  unset DB_FILE\n}`, `# Open a database.\ndb::open() {\n  DB_FILE=$1\n}`],
    good: [
      `# Open a database.\n# Argument: file - File. Required. Where the data is kept.\ndb::open() {\n  DB_FILE=$1\n}`,
      `# db::open FILE\n# Open a database.\ndb::open() {\n  DB_FILE=$1\n}`,
    ],
  },
  check({ file, options, report }) {
    const functions: FunctionDefinition[] = [];
    return {
      FunctionDefinition(fn) {
        if (!looksPrivate(fn.name.text, file.idioms) && !enclosingFunction(fn) && !describesItself(fn))
          functions.push(fn);
      },
      end() {
        const problems = functions.map((fn) => ({
          fn,
          problem: problemOf(fn, file, options.require),
        }));
        const documented = new Set(problems.flatMap(({ fn, problem }) => (problem ? [] : fn.name.text)));
        if (problems.every(({ problem }) => !problem)) return;
        let shared = new Set<string>();
        for (const { fn, problem } of problems) {
          const usage = usageOf(fn, file);
          const isShared = shared.has(fn.name.text);
          const above = commentBlocksAbove(fn, file).flatMap(({ comments }) => comments);
          const shown = namesShown(above.map(({ text }) => text).join("\n"));
          if (usage || shown.size > 0) shared = shown;
          const isCovered = documented.has(fn.name.text) || (!usage && isShared);
          if (problem && !isCovered) report(fn.name, problem);
        }
      },
    };
  },
});

/** The name in each line that shows a call, as in a comment that serves a run of related functions. */
function namesShown(comment: string): Set<string> {
  const calls = comment.matchAll(/^[ \t]*#+[ \t]*([\w:.?-]+)(?=[ \t]*$|[ \t]+[-[<"A-Z])/gm);
  const captures = comment.matchAll(/(?:=\(?\s*"?(?:`|\$\()| \| )([\w:.?-]+) /g);
  return new Set([...calls, ...captures].map(([, name = ""]) => name));
}

function problemOf(fn: FunctionDefinition, file: ParsedFile, required: readonly Part[]): string | undefined {
  const name = fn.name.text;
  const usage = usageOf(fn, file);
  const takesAny = takesArguments(fn);
  if (!usage) {
    const [block] = commentBlocksAbove(fn, file);
    const where =
      block && isJustDetached(block, file) && block.comments.some(({ text }) => !text.startsWith("#!"))
        ? "directly above it, with no blank line between,"
        : "above it";
    return `'${name}' has no usage comment; say ${where} what it does${takesAny ? " and what it takes" : ""}.`;
  }
  if (usage.summary === "" && usage.deprecated === undefined) {
    return `The comment of '${name}' has no description; add a line that says what it does.`;
  }
  if (
    takesAny &&
    !saysWhatItTakes(usage, name) &&
    !listsParameter(usage, fn, file) &&
    !hasSignatureBeside(fn, file)
  ) {
    return `'${name}' reads arguments that its comment does not mention; add ${LINES.arguments} for each.`;
  }
  const has: Record<Part, boolean> = {
    usage: usage.usage.length > 0,
    arguments: !takesAny || usage.arguments.length > 0,
    returns: usage.sections.includes("returns"),
    example: usage.examples.length > 0,
  };
  const missing = PARTS.filter((part) => required.includes(part) && !has[part]);
  return missing.length > 0
    ? `The comment of '${name}' lacks ${missing.map((part) => LINES[part]).join(" and ")}.`
    : undefined;
}

/** `@1: Text`, a name that can be no tag, as in `@raw_options Text`, or `@path: Text` where the body says `path=$1`. */
function listsParameter({ start, end }: UsageComment, fn: FunctionDefinition, file: ParsedFile): boolean {
  const entries = file.text.slice(start, end).matchAll(/^[ \t]*#+[ \t]+[@#](\w+|@)(?=[:\s]|$)/gm);
  const body = file.text.slice(fn.body.start, fn.body.end);
  return Array.from(entries).some(
    ([, name = ""]) => /^[1-9@]$|_/.test(name) || new RegExp(`\\b${name}=\\(?"?\\$\\{?[1-9@*]`).test(body),
  );
}

function saysWhatItTakes(usage: UsageComment, name: string): boolean {
  if (usage.arguments.length > 0 || usage.deprecated !== undefined) return true;
  const showsCall = (text: string): boolean => text.includes(`${name} `);
  if (usage.usage.some((line) => line !== name) || usage.examples.some(showsCall)) return true;
  // Amid prose, a call shows by its backticks or by an argument that is no word.
  const calls = usage.description.split(`${name} `);
  if (calls.slice(1).some((rest) => /^(["'$<[]|-{1,2}\w|[^`\n]+`(?!\w))/.test(rest))) return true;
  // `absolute X` shows a call under a longer name, and `Print JSON` is a sentence.
  const [opening = ""] = usage.description.split("\n", 1);
  const isCall = /^[a-z]/.test(opening) || opening.toLowerCase().startsWith(`${name.toLowerCase()} `);
  if (isCall && isSignature(opening)) return true;
  return [usage.summary, usage.description, ...usage.returns.map(({ text }) => text)].some((text) =>
    speaksOfArguments(text),
  );
}

/** `text::pad() { # <text> <width>` */
function hasSignatureBeside(fn: FunctionDefinition, file: ParsedFile): boolean {
  return /^#\s*[<[$]/.test(commentBeside(fn, file)?.text ?? "");
}

function describesItself({ body }: FunctionDefinition): boolean {
  const first =
    body.type === "BraceGroup" || body.type === "Subshell" ? body.body.statements.slice(0, 3) : [];
  return first.some(isDescription);
}
