import { didYouMean, nearestName } from "../analysis/intent/nearest.js";
import type { Rule } from "../rules/rule.js";

/** Every rule that a project can name, by id. */
export type Catalog = ReadonlyMap<string, Rule>;

/** As a rule id, it stands for all of ShellCheck's codes. */
export const SHELLCHECK = "shellcheck";

export const SHELLCHECK_CODE = /^shellcheck\/SC\d{4}$/;

export function isShellCheckId(id: string): boolean {
  return id === SHELLCHECK || SHELLCHECK_CODE.test(id);
}

/** Whether a name in a setting, flag or comment takes in this rule. */
export function covers(name: string, id: string): boolean {
  return name === id || (name === SHELLCHECK && SHELLCHECK_CODE.test(id));
}

export function isKnownRule(id: string, catalog: Catalog): boolean {
  return catalog.has(id) || isShellCheckId(id);
}

/** The end of a sentence about a rule id that is not known. */
export function ruleHint(id: string, catalog: Catalog): string {
  const code = /^(?:shellcheck\/)?(?:SC)?(\d{4})$/i.exec(id)?.[1];
  const ids = [...catalog.keys(), SHELLCHECK];
  const suggestion = code
    ? `shellcheck/SC${code}`
    : (nearestName(id, ids) ?? ids.find((known) => known.includes(id)));
  return didYouMean(suggestion) || " 'bashlint rules' lists them.";
}

/** The end of a sentence about a name that is not one of a few choices. */
export function choiceHint(name: string, choices: readonly string[]): string {
  return didYouMean(nearestName(name, choices)) || ` Choose from: ${choices.join(", ")}.`;
}
