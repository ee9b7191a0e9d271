import { frameworkRules } from "../frameworks/index.js";
import { generalRules } from "../rules/index.js";
import type { Rule } from "../rules/rule.js";
import type { Catalog } from "./catalog.js";

export function catalogWith(extra: readonly Rule[] = []): Catalog {
  const rules = [...generalRules, ...frameworkRules, ...extra];
  return new Map(rules.map((rule) => [rule.id, rule]));
}
