import { collectFacts, emptyFacts } from "../../analysis/project/collect-facts.js";
import type { FileFacts } from "../../analysis/project/facts.js";
import type { ParsedFile } from "../../analysis/tree/file.js";
import type { Role } from "../../analysis/tree/roles.js";
import type { Idioms } from "../../analysis/project/idioms.js";
import { addTo } from "../../analysis/memo.js";
import { commandDirectives, type DisabledCodes } from "../../analysis/tree/shellcheck-directives.js";
import { type InferredRole, inferRole, roleFromPath } from "../../analysis/intent/role.js";
import { isBats, readShebang } from "../../analysis/tree/shebang.js";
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

/** The part of a file's result that is needed only when the file itself is judged. */
export interface OwnResult {
  problems: Problem[];
  directives: Directive[];
  /** What ShellCheck is told not to report on single commands. */
  disabled: DisabledCodes[];
  roleReason: string;
  /** Where the code ends, if data follows the script's `exit`. */
  codeEnd?: number;
}

/** It must survive `FILE_FORMAT`. */
export interface FileResult {
  readonly facts: FileFacts;
  readonly rolesByUse?: InferredRole["byUse"];
  readonly unreadable: Span[];
  /** Why nothing could be checked. */
  readonly failure?: string;
  readonly own: OwnResult;
  /** Something crashed, so the result must not be cached. */
  readonly crashed: boolean;
  /** What each rule has noted, by its id. */
  readonly notes: Readonly<Record<string, readonly unknown[]>>;
}

export function notesIn(result: FileResult | undefined, rule: string): readonly unknown[] {
  return (result && Object.hasOwn(result.notes, rule) && result.notes[rule]) || [];
}

export function failedResult(
  { path, role: given }: Pick<FileJob, "path" | "role">,
  failure: string,
  crashed = false,
): FileResult {
  const { role, reason } = given ?? roleFromPath(path);
  return {
    facts: emptyFacts(path, role),
    unreadable: [],
    failure,
    own: { problems: [], directives: [], disabled: [], roleReason: reason },
    crashed,
    notes: {},
  };
}

export function runFilePhase(job: FileJob, parser: Parser, catalog: Catalog, idioms: Idioms): FileResult {
  try {
    const { path, text, executable } = job;
    const shebang = readShebang(text);
    const script = parser.parse(text, { bats: isBats(path, shebang) });
    const declared = script.comments.some((comment) => /^#\s*bashlint\s+role\s*=/.test(comment.text));
    const { role, reason, byUse }: InferredRole =
      job.role && (job.role.settled || !declared)
        ? job.role
        : inferRole(path, script, shebang, idioms, executable);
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
    const facts = collectFacts(file);
    const directives = readDirectives(file);
    const { problems, notes, crashed } = runRules(job, file, catalog);
    return {
      facts,
      rolesByUse: byUse,
      unreadable: script.unreadable.map(spanOf),
      own: {
        problems,
        directives,
        disabled: commandDirectives(script),
        roleReason: reason,
        codeEnd: script.payload?.start,
      },
      crashed,
      notes: Object.fromEntries(notes),
    };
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
): { problems: Problem[]; notes: Map<string, unknown[]>; crashed: boolean } {
  const problems: Problem[] = [];
  const notes = new Map<string, unknown[]>();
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
    const note = (value: unknown): void => addTo(notes, id, JSON.parse(JSON.stringify(value)));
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
  return { problems, notes, crashed: crashed.size > 0 };
}
