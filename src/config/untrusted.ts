// A project that is not trusted is linted by the part of its configuration that is data.

import { unusedDirective } from "../rules/run/index.js";
import { type Catalog, isKnownRule } from "./catalog.js";
import type { Loaded } from "./config.js";

export function withoutCode({ path, shownAs, values }: Loaded): Loaded {
  const { plugins = [], shellcheck } = values;
  const leftOut = [
    ...(plugins.length > 0 ? [`plugins in ${shownAs}`] : []),
    ...(shellcheck?.path === undefined ? [] : [`shellcheck.path in ${shownAs}`]),
  ];
  const data = { ...values, plugins: [], shellcheck: { ...shellcheck, path: undefined } };
  return { path, shownAs, values: data, leftOut, mayLackRules: plugins.length > 0 };
}

/** A rule that is unknown may be one of the code that was left out, in a setting or in a directive. */
export function knownRulesOnly(file: Loaded, catalog: Catalog): Loaded {
  const known = (rules: Record<string, unknown> = {}): Record<string, unknown> => ({
    ...Object.fromEntries(Object.entries(rules).filter(([id]) => isKnownRule(id, catalog))),
    [unusedDirective.id]: "off",
  });
  const { rules, overrides } = file.values;
  const values = {
    ...file.values,
    rules: known(rules),
    overrides: overrides?.map((override) => ({ ...override, rules: known(override.rules) })),
  };
  return { ...file, values };
}
