import { collectFacts, emptyFacts } from "../../analysis/collect-facts.js";

import type { FileFacts } from "../../analysis/facts.js";
import type { ParsedFile, Role } from "../../analysis/file.js";
import type { Idioms } from "../../analysis/idioms.js";
import { inferRole, roleFromPath } from "../../analysis/role.js";
import { readShebang } from "../../analysis/shebang.js";
import type { Catalog } from "../../config/catalog.js";
import type { Rule } from "../../rules/rule.js";
import { reasonOf } from "../../source/input-error.js";
import { Lines } from "../../source/lines.js";
import { type Span, spanOf } from "../../source/span.js";
import { MAX_NESTING, NestingError } from "../../syntax/limits.js";
import type { Node } from "../../syntax/nodes.js";
import type { Parser } from "../../syntax/parse.js";
import { traverse } from "../../syntax/walk.js";
import { type Directive, readDirectives } from "./directives.js";
import { crashOf, reporterFor } from "./guard.js";
import type { Problem } from "./problem.js";

/** All that the file phase depends on, apart from the code of the rules. It can be sent to a worker. */
export interface FileJob {
  path: string;
  text: string;
  executable: boolean;
  /** Set by the configuration, which settles it, or by a framework, which a comment in the file overrules. */
  role: { role: Role; reason: string; settled: boolean } | undefined;
  /** The rules to run, with their options. */
  rules: [string, Record<string, unknown>][];
  bashVersion: string | undefined;
}

/** The part of a file's result that the rest of the project needs. */
export interface SharedResult {
  facts: FileFacts;
  /** By rule id, for the rules that have `notesFromAllFiles`. */
  notes: Record<string, unknown[]>;
  unreadable: Span[];
}

/** The part that is needed only when the file itself is linted. */
export interface OwnResult {
  problems: Problem[];
  notes: Record<string, unknown[]>;
  directives: Directive[];
  roleReason: string;
  /** Why nothing could be checked. */
  failure?: string;
  /** Where the code ends, if data follows the script's `exit`. */
  codeEnd?: number;
}

export interface FileResult {
  shared: SharedResult;
  own: OwnResult;
  /** Something crashed, so the result must not be cached. */
  crashed: boolean;
}

export function failedResult(
  { path, role: given }: Pick<FileJob, "path" | "role">,
  failure: string,
  crashed = false,
): FileResult {
  const { role, reason } = given ?? roleFromPath(path);
  return {
    shared: { facts: emptyFacts(path, role), notes: {}, unreadable: [] },
    own: { problems: [], notes: {}, directives: [], roleReason: reason, failure },
    crashed,
  };
}

export function runFilePhase(job: FileJob, parser: Parser, catalog: Catalog, idioms: Idioms): FileResult {
  try {
    const script = parser.parse(job.text);
    const { path, executable } = job;
    const { text } = script;
    const shebang = readShebang(text);
    const declared = script.comments.some((comment) => /^#\s*bashlint\s+role\s*=/.test(comment.text));
    const { role, reason } =
      job.role && (job.role.settled || !declared) ? job.role : inferRole(path, script, shebang, idioms);
    const file: ParsedFile = {
      path,
      text,
      lines: new Lines(text),
      script,
      shebang,
      executable,
      role,
      idioms,
    };
    const result: FileResult = {
      shared: { facts: collectFacts(file), notes: {}, unreadable: script.unreadable.map(spanOf) },
      own: {
        problems: [],
        notes: {},
        directives: readDirectives(file),
        roleReason: reason,
        codeEnd: script.payload?.start,
      },
      crashed: false,
    };
    runRules(job, file, catalog, result);
    return result;
  } catch (error) {
    if (error instanceof NestingError)
      return failedResult(job, `it nests deeper than the limit of ${MAX_NESTING} levels`);
    return failedResult(job, `bashlint crashed on it (${reasonOf(error)})`, true);
  }
}

export function appliesTo(rule: Rule, role: Role): boolean {
  return rule.roles?.includes(role) ?? true;
}

/** One walk serves all the rules. One that throws is dropped, and the others go on. */
function runRules(
  { rules, bashVersion }: FileJob,
  file: ParsedFile,
  catalog: Catalog,
  result: FileResult,
): void {
  const { problems } = result.own;
  const crashed = new Set<Rule>();
  const listeners = new Map<string, { rule: Rule; visit: (node?: Node) => void }[]>();
  const guarded = (rule: Rule, action: (node?: Node) => void, node?: Node): void => {
    try {
      if (!crashed.has(rule)) action(node);
    } catch (error) {
      crashed.add(rule);
      problems.push(crashOf(rule, error));
    }
  };
  for (const [id, options] of rules) {
    const rule = catalog.get(id);
    if (!rule?.check || !(rule.notesFromAllFiles || appliesTo(rule, file.role))) continue;
    const { notes } = rule.notesFromAllFiles ? result.shared : result.own;
    const note = (value: unknown): void => void (notes[id] ??= []).push(JSON.parse(JSON.stringify(value)));
    const report = reporterFor(rule, file.text.length, appliesTo(rule, file.role) ? problems : []);
    guarded(rule, () => {
      const visitors = rule.check?.({ file, options: options as never, bashVersion, report, note });
      for (const [type, visit] of Object.entries(visitors ?? {})) {
        listeners.set(type, [
          ...(listeners.get(type) ?? []),
          { rule, visit: visit as (node?: Node) => void },
        ]);
      }
    });
  }
  traverse(file.script, (node) => {
    const interested = listeners.get(node.type);
    if (interested) for (const { rule, visit } of interested) guarded(rule, visit, node);
  });
  for (const { rule, visit } of listeners.get("end") ?? []) guarded(rule, visit);
  result.crashed = crashed.size > 0;
}
