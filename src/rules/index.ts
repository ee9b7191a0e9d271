import { conventionRules } from "./conventions/index.js";
import { flowRules } from "./flow/index.js";
import { hygieneRules } from "./hygiene/index.js";
import { projectRules } from "./project/index.js";
import type { Rule } from "./rule.js";
import { runRules } from "./run/index.js";

/** The rules that belong to no framework, in the order that the docs list them. */
export const ruleGroups: { title: string; rules: Rule[] }[] = [
  { title: "Conventions", rules: conventionRules },
  { title: "Across files", rules: projectRules },
  { title: "Flow", rules: flowRules },
  { title: "Library hygiene", rules: hygieneRules },
  { title: "About the run", rules: runRules },
];

export const generalRules: Rule[] = ruleGroups.flatMap((group) => group.rules);
