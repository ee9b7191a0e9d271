import { expect, test } from "vitest";
import { TOO_MANY_CALLERS } from "../../src/analysis/summary/variables.js";
import noClobberedVariable from "../../src/rules/flow/no-clobbered-variable.js";
import noUnassignedVariable from "../../src/rules/flow/no-unassigned-variable.js";
import { indexOf } from "./index-of.js";

/** A chain of calls with a variable at each link, which only a function outside the chain has as a local. */
function link(rule, length, use) {
  const chain = Array.from(
    { length },
    (_, n) => `f${n}() { ${use(`v${n}`)}; f${n + 1}; }\ng${n}() { local v${n}=1; }\n`,
  );
  const project = indexOf({ "lib/a.sh": `${chain.join("")}f${length}() { :; }\nf0\n` });
  const said = new Set();
  const reportUnchecked = (message) => said.add(message);
  rule.link({
    file: project.file("lib/a.sh"),
    project,
    notes: [],
    placeOf: String,
    report() {},
    reportUnchecked,
  });
  return [...said];
}

test.each([
  [noUnassignedVariable.id, noUnassignedVariable, (name) => `echo "$${name}"`],
  [noClobberedVariable.id, noClobberedVariable, (name) => `${name}=$1; echo "$${name}"`],
])("%s says so when it has too many callers to search", (_, rule, use) => {
  expect(link(rule, 300, use)).toEqual([]);
  expect(link(rule, 900, use)).toEqual([TOO_MANY_CALLERS]);
});
