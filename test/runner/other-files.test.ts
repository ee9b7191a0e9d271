// `--staged` and `--changed` ask the rules for errors alone in the files that a change leaves as they are.
import { expect, test } from "vitest";
import { catalogWith } from "../../src/config/built-in.js";
import { openSession } from "../../src/runner/session.js";
import { Workspace } from "../../src/runner/workspace/workspace.js";
import { project, scratch } from "../support/project.js";

const RULES = ["missing-dollar", "no-readonly-assignment", "no-stale-status", "no-unassigned-variable"];

const errorsIn = (files, id) =>
  files.flatMap(({ findings }) =>
    findings.filter(({ rule, severity }) => rule === id && severity === "error"),
  );

test.each(RULES)("%s finds in other files, from the cache, the errors of a whole run", async (id) => {
  const examples = catalogWith().get(id).examples.bad;
  const p = project(
    Object.fromEntries(examples.map((example, n) => [`part${n}/db.sh`, `${example.code ?? example}\n`])),
  );
  const options = { cwd: p.dir, shellcheck: false, cacheDir: scratch() };
  const lint = async (scope) =>
    (await new Workspace(openSession(options)).lint({ paths: ["."], ...scope })).projects[0];

  const whole = errorsIn((await lint({})).files, id);
  const { others } = await lint({ changed: new Set(), others: () => true });
  expect(whole).not.toEqual([]);
  expect(errorsIn(others, id)).toEqual(whole);
});
