import { looksLikeOldName } from "../../analysis/intent/misspellings.js";
import { builtinCall } from "../../analysis/tree/commands.js";
import { lastSegment } from "../../analysis/intent/names.js";
import { coversOtherStatuses, refersElsewhereForOptions } from "../../analysis/intent/prose.js";
import { startsSubshell } from "../../analysis/tree/scope.js";
import { optionParserOf } from "../../analysis/usage/handled-options.js";
import { usageOf } from "../../analysis/usage/index.js";
import type { UsageComment } from "../../analysis/usage/model.js";
import { literalValue } from "../../analysis/tree/words.js";
import type { Span } from "../../source/span.js";
import type { FunctionDefinition } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { defineRule, type FileContext, type Reporter } from "../rule.js";
import { outermostFunctions, tallyFunctions } from "../scores.js";

/** A usage line that starts with some other name. */
interface OtherName {
  where: Span;
  written: string;
  name: string;
}

interface Documented {
  fn: FunctionDefinition;
  usage: UsageComment;
  comment: string;
  code: string;
}

/** More stale entries than this, if they are most of a list, have one cause and get one finding. */
const FEW = 4;

export default defineRule({
  id: "doc-matches-code",
  kind: "convention",
  summary: "The options, return codes and name in a usage comment are those of the code.",
  description: `A comment that lists options or return codes is taken for the whole list, so it misleads once the code
has moved on. The rule reports:

- an option that a \`case\` over the arguments, or \`getopts\`, handles and the comment does not mention;
- an option that the comment lists and the function never looks for;
- a \`return\` with a literal status that the comment does not list;
- a usage line that starts with another function's name, as after a copy or a rename.

A comment that lists no options, or no return codes, is not asked for any. One spelling of an option is enough, and
\`--help\` and status 0 go without saying. A listed option is taken on trust where the function hands its arguments on.`,
  level: "warn",
  score: {
    says: "usage comments match their code",
    tally(file, findings) {
      const documented = outermostFunctions(file).flatMap(({ usage, end }) =>
        usage ? { start: usage.start, end } : [],
      );
      return tallyFunctions(documented, findings);
    },
  },
  examples: {
    bad: [
      `# Print the tables.\n# Argument: --all - Flag. Optional. Include the system's.\ndb::tables() {\n  case "\${1-}" in\n    --system) echo sqlite_master ;;\n  esac\n}`,
      `# Check the database.\n# Return Code: 1 - It is missing.\ndb::check() {\n  [ -e "$DB_FILE" ] || return 1\n  [ -w "$DB_FILE" ] || return 3\n}`,
    ],
    good: [
      `# Print the tables.\n# Argument: --all - Flag. Optional. Include the system's.\ndb::tables() {\n  case "\${1-}" in\n    -a | --all) echo sqlite_master ;;\n  esac\n}`,
    ],
  },
  check: ({ file, report, note }: FileContext<unknown, OtherName>) => ({
    FunctionDefinition(fn) {
      const usage = usageOf(fn, file);
      if (!usage) return;
      const comment = file.text.slice(usage.start, usage.end);
      const documented = { fn, usage, comment, code: file.text.slice(fn.body.start, fn.body.end) };
      checkOptions(documented, report);
      checkReturnCodes(documented, report);
      const other = otherName(documented);
      if (other) note(other);
    },
  }),
  link({ notes, project, report }) {
    for (const { where, written, name } of notes) {
      if (project.definitions(written).length > 0 || looksLikeOldName(written, name)) {
        report(
          where,
          `This usage line names '${written}', but the function is '${name}'; change it to match.`,
        );
      }
    }
  },
});

function checkOptions({ fn, usage, comment, code }: Documented, report: Reporter): void {
  const listed = usage.arguments.filter(({ flags }) => flags.length > 0 && !flags.includes("--help"));
  if (listed.length === 0) return;
  const { options, open } = optionParserOf(fn);
  const seen = new Set<string>();
  const listsAll = !refersElsewhereForOptions(usage.description);
  for (const { flags, where } of options) {
    const isNew = flags.every((flag) => !seen.has(flag) && offsetOf(flag, comment) === undefined);
    if (listsAll && isNew && !flags.includes("--help") && flags.join() !== "-h") {
      report(where, `'${fn.name.text}' handles '${flags[0]}', which its comment does not list; add it.`);
    }
    for (const flag of flags) seen.add(flag);
  }
  if (open || options.length === 0) return;
  const unhandled = listed.filter(
    ({ flags }) => !flags.some((flag) => seen.has(flag) || offsetOf(flag, code) !== undefined),
  );
  if (unhandled.length > FEW && unhandled.length * 2 > listed.length) {
    const message = `'${fn.name.text}' never handles ${unhandled.length} of the ${listed.length} options that its comment lists; the comment may belong to another function.`;
    return report(fn.name, message);
  }
  for (const { name } of unhandled) {
    const start = usage.start + (offsetOf(name, comment) ?? 0);
    const message = `'${name}' is listed here, but '${fn.name.text}' never handles it; correct or remove the entry.`;
    report({ start, end: start + name.length }, message);
  }
}

function checkReturnCodes({ fn, usage }: Documented, report: Reporter): void {
  const codes = usage.returns.map(({ code }) => code).filter(Boolean);
  const said = usage.returns.map(({ code, text }) => `${code} ${text}`).join("\n");
  const coversTheRest = coversOtherStatuses(said) || codes.some((code) => !/^\d+$/.test(code));
  if (codes.length === 0 || coversTheRest) return;
  const known = new Set(["0", ...(said.match(/\d+/g) ?? [])]);
  traverse(fn.body, (node) => {
    const call = node.type === "SimpleCommand" ? builtinCall(node) : undefined;
    const status = call?.name === "return" ? literalValue(call.args[0]) : undefined;
    if (status !== undefined && /^\d+$/.test(status) && !known.has(status)) {
      known.add(status);
      report(node, `'${fn.name.text}' returns ${status}, which its comment does not list; add it.`);
    }
    return node.type !== "FunctionDefinition" && !startsSubshell(node);
  });
}

function otherName({ fn, usage, comment, code }: Documented): OtherName | undefined {
  const name = fn.name.text;
  const written = /^[A-Za-z_][\w:.-]*\w(?=\s|$)/.exec(usage.usage[0] ?? "")?.[0];
  if (written === undefined || usage.usage.some((line) => offsetOf(name, line) !== undefined))
    return undefined;
  // `_fetch` and `git::fetch` may be documented as `fetch`, a subcommand as it is typed, a wrapper as what it calls.
  const isOwn = lastSegment(name).replace(/^_+/, "") === written || name.replace(/^_+/, "") === written;
  const isSubcommand = /^\S+\s+[a-z]/.test(usage.usage[0] ?? "") && name.includes(written);
  if (isOwn || isSubcommand || offsetOf(written, code) !== undefined) return undefined;
  const start = usage.start + comment.indexOf(usage.usage[0] ?? written);
  return { where: { start, end: start + written.length }, written, name };
}

/** Where the text has the flag or name as a whole word. */
function offsetOf(word: string, text: string): number | undefined {
  for (let at = text.indexOf(word); at !== -1; at = text.indexOf(word, at + 1)) {
    if (!/[\w-]/.test(text.charAt(at - 1) + text.charAt(at + word.length))) return at;
  }
  return undefined;
}
