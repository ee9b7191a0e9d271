import type { Step } from "../../analysis/flow/graph.js";
import { addTo } from "../../analysis/memo.js";
import { readonlyNames } from "../../analysis/program/events.js";
import type { RefusedWrite } from "../../analysis/program/follow.js";
import { CUT_SHORT, programsOf } from "../../analysis/program/programs.js";
import { bodiesIn, stepAt } from "../../analysis/summary/bodies.js";
import { defineRule, type Example } from "../rule.js";

const script = (code: string): Example => ({ filename: "bin/serve.sh", code: `#!/bin/bash\n${code}` });

export default defineRule({
  id: "no-readonly-assignment",
  kind: "defect",
  summary: "A program does not assign a variable that it has made readonly.",
  description: `Bash refuses to assign or unset a readonly variable, or to hide a readonly global behind a local. The old
value stays, and a plain assignment also abandons the command that it is in.

Each script that nothing loads is followed in order, through its imports and calls. That finds a library which sets what
its loader has made readonly, a library with constants and no load guard that is loaded twice, and a function that runs
\`readonly\` and is called twice. Where the assignment is in a branch, the finding is a warning.

It leaves alone a variable that is made readonly only in some branch, an assignment in a branch once the program has
tested the variable, and one whose failure is handled, as in \`readonly NAME=x || true\`.`,
  level: "error",
  roles: ["library", "script"],
  examples: {
    bad: [
      script('readonly port=80\nlisten() { local port=$1; echo "$port"; }\nlisten 8080'),
      script("setup() { readonly started=$SECONDS; }\nsetup\nsetup"),
    ],
    good: [
      script('readonly default_port=80\nlisten() { local port=$1; echo "$port"; }\nlisten 8080'),
      script('port=80\n[ -z "$1" ] || port=$1\nreadonly port'),
    ],
  },
  link({ file, project, errorsOnly, placeOf, report, reportUnchecked }) {
    const names = readonlyNames(project);
    if (names.size === 0) return;
    const programs = programsOf(project);
    if (!errorsOnly && programs.isCutShort(file)) reportUnchecked(CUT_SHORT);
    const changesOne = (step: Step): boolean =>
      (step.effect === "write" || step.effect === "declare" || step.effect === "unset") &&
      names.has(step.name);
    const mentioned = [...file.variables.named, ...file.functions.flatMap(({ locals }) => locals)];
    if (!mentioned.some((name) => names.has(name))) return;
    if (!bodiesIn(file).some(({ graph }) => graph.some(changesOne))) return;
    const byPlace = new Map<number, RefusedWrite[]>();
    for (const write of programs.refusedWritesIn(file)) addTo(byPlace, stepAt(write).start, write);
    for (const writes of byPlace.values()) {
      const write = writes.find(({ isCertain }) => isCertain) ?? (writes[0] as RefusedWrite);
      const { name, since, entry, from, isCertain } = write;
      const [step, declaration] = [stepAt(write), stepAt(since)];
      if (step.effect === "declare" && step.tested) continue;
      const { path } = since.body.file;
      const action =
        step.effect === "unset"
          ? "unset it"
          : step.effect === "declare" && step.local
            ? "declare it here"
            : "assign it";
      const cause =
        step === declaration
          ? `This runs a second time in ${entry.path}, when '${name}' is already readonly`
          : `'${name}' is readonly since ${placeOf(path, declaration.start)}${entry === file || entry.path === path ? "" : `, when ${entry.path} runs`}`;
      report(step, `${cause}, so bash refuses to ${action}.`, {
        warningOnly: !isCertain,
        related: [
          ...(step === declaration ? [] : [{ ...declaration, path, message: `'${name}' is made readonly` }]),
          ...(from
            ? [{ ...stepAt(from), path: entry.path, message: "the script comes here from this command" }]
            : []),
        ],
      });
    }
  },
});
