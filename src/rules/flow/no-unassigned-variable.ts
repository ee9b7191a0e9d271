import { stepsByVariable, variableStates, type VariableStates } from "../../analysis/flow/variable-states.js";
import { memoize } from "../../analysis/memo.js";
import { assignmentsOf } from "../../analysis/summary/assignments.js";
import { bodiesIn, type Body, bodyAt, type Site, stepAt } from "../../analysis/summary/bodies.js";
import { outcomesOf } from "../../analysis/summary/outcomes.js";
import { localsOf, TOO_MANY_CALLERS, variablesOf } from "../../analysis/summary/variables.js";
import { defineRule, type FileContext } from "../rule.js";
import { isOwnVariable, type Lookalike, lookalikesIn } from "./unassigned/lookalikes.js";
import type { Context, Finding, Read } from "./unassigned/read.js";
import { neverAssigned, ofAnotherFunction, readTooEarly, unboundTest } from "./unassigned/scope.js";
import { mayBeCertainSlip, misspeltRead, misspeltWrite } from "./unassigned/spelling.js";

export default defineRule({
  id: "no-unassigned-variable",
  kind: "defect",
  summary: "A variable has been given a value where it is read.",
  description: `Bash expands a variable that has no value to nothing, or under \`set -u\` ends the shell. This rule reports a read that no
assignment can reach, from its own function, a callee, a caller or another file, when the code also shows what went wrong:

- **A near spelling** is assigned in the same function or at the file's top level. That is an error if the two differ by underscores,
  case or a slipped letter. It is a warning if they may be meant to differ: by a changed letter, by a last word, or as \`DB_HOST\` and
  \`db_host\` do. An assignment that nothing reads, beside such a twin, is a warning too.
- **It belongs to another function** of the file, as a local or a loop's variable, and no caller has set it by the time of the call.
- **It is assigned too late**, or is a local that is never assigned.
- **It is tested for emptiness under \`set -u\`**, which a script of the project is proved to have on, before the assignment that would give it a value. At a top level, only a variable
  that is also assigned there counts.

The last three are warnings. The rule leaves alone a name that merely has no assignment, since users may set it, and one that \`eval\`,
an unknown import, a framework or a command that is given the name may set.`,
  level: "error",
  sameAs: [2034, 2153, 2154, 2318],
  examples: {
    bad: [
      `db::dump() {\n  local DUMP_DIR=/var/backups\n  pg_dump app >"$DUMPDIR/app.sql"\n}`,
      `db::drop() {\n  local table=$1\n  echo "DROP TABLE $table;"\n}\ndb::empty() {\n  echo "TRUNCATE $table;"\n}`,
      `db::url() {\n  local host url\n  url="postgres://$host/app"\n  host=$1\n  echo "$url"\n}`,
    ],
    good: [
      `db::dump() {\n  local DUMP_DIR=/var/backups\n  pg_dump app >"$DUMP_DIR/app.sql"\n}`,
      `db::reset() {\n  local table=$1\n  db::empty\n}\ndb::empty() {\n  echo "TRUNCATE $table;"\n}`,
    ],
  },
  check: ({ file, note }: FileContext<unknown, Lookalike>) => ({
    end: () => lookalikesIn(file).forEach(note),
  }),
  link(context) {
    const { file, notes, errorsOnly } = context;
    if (file.partial) return;
    const statesOf = memoize((body: Body) => variableStates(body.graph), 1);
    const check = (body: Body, name: string): void => checkVariable(body, name, statesOf(body), context);
    if (errorsOnly)
      for (const { start, name } of notes.filter(mayBeCertainSlip)) check(bodyAt(file, start), name);
    else
      for (const body of bodiesIn(file))
        for (const name of stepsByVariable(body.graph).keys()) if (isOwnVariable(name)) check(body, name);
  },
});

/** A name gives one finding at most, so only the first step of each kind is judged. */
function checkVariable(body: Body, name: string, states: VariableStates, context: Context): void {
  const isDeclaredOutside = context.project
    .filesDeclaring(name)
    .some((file) => body.function || file !== body.file);
  const mayLackValue = (index: number): boolean =>
    (!isDeclaredOutside || localsOf(body).has(name)) && states.mayBeUnwritten(index, name);
  const judged = new Set<string>();
  for (const index of stepsByVariable(body.graph).get(name) ?? []) {
    const step = stepAt({ body, index });
    let finding: Finding | undefined;
    if (step.effect === "write" && !judged.has("write")) {
      judged.add("write");
      finding = misspeltWrite({ body, index }, step, context);
    } else if (step.effect === "read" && !judged.has(step.use) && mayLackValue(index)) {
      judged.add(step.use);
      if (!(isDeclaredOutside && states.mayBeOuter(index, name)))
        finding = judge({ body, index, step, name }, states, context);
    }
    if (!finding) continue;
    const { message, ...details } = finding;
    return context.report(step, message, details);
  }
}

function judge(read: Read, states: VariableStates, context: Context): Finding | undefined {
  const { index, name, step } = read;
  const { project } = context;
  if (step.use === "mention") return undefined;
  const isOuter = states.mayBeOuter(index, name);
  const unassigned = isOuter
    ? [readTooEarly, misspeltRead, ofAnotherFunction]
    : [readTooEarly, neverAssigned];
  let finding: Finding | undefined;
  for (const shape of states.mayBeWritten(index, name) ? [] : unassigned) finding ??= shape(read, context);
  if (!context.errorsOnly) finding ??= unboundTest(read, context);
  if (!finding || (context.errorsOnly && finding.warningOnly)) return undefined;
  const { mayBeSetIndirectly, followsUnknownCommand } = assignmentsOf(project);
  // A local with no value is often declared for a callee to fill.
  if (isOuter ? mayComeFromOutside(read, context) : followsUnknownCommand(read)) return undefined;
  if (mayBeSetIndirectly(read, name)) return undefined;
  return outcomesOf(project).canRun(read) ? finding : undefined;
}

function mayComeFromOutside({ body, name }: Read, { project, reportUnchecked }: Context): boolean {
  const { mayBeSetUnseen, mayComeFromCaller } = assignmentsOf(project);
  // A function's loop variable is its own affair, even if it leaks.
  const isForOthers = (site: Site): boolean => {
    const step = stepAt(site);
    return site.body !== body && !(site.body.function && step.effect === "write" && step.how === "loop");
  };
  if (variablesOf(project).writesOf(name).some(isForOthers) || mayBeSetUnseen(name)) return true;
  const fromCaller = mayComeFromCaller(body, name);
  if (fromCaller === undefined) reportUnchecked(TOO_MANY_CALLERS);
  return fromCaller !== false;
}
