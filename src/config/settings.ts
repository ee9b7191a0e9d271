import { memoize, memoizeWeakly } from "../analysis/memo.js";
import type { Role } from "../analysis/tree/roles.js";
import type { Framework, RuleSetting } from "../frameworks/framework.js";
import { frameworkRules } from "../frameworks/index.js";
import { defaultOptions } from "../rules/options.js";
import type { Level, Rule } from "../rules/rule.js";
import { runRules, unchecked } from "../rules/run/index.js";
import { InputError } from "../source/input-error.js";
import { type Catalog, covers, isKnownRule, isShellCheckId, ruleHint, SHELLCHECK } from "./catalog.js";
import type { Config, Layer } from "./config.js";
import { LEVEL_SPELLINGS, type Preset } from "./levels.js";

/** What the command line lays over the configuration. */
export interface RuleFlags {
  rules?: Record<string, string | number> | undefined;
  only?: readonly string[] | undefined;
}

export interface RuleState {
  level: Level;
  options: Record<string, unknown>;
  /** The layer that set the level. */
  origin: string;
}

/** The settings in force for a file. Files with the same overrides share one object. */
export interface Settings {
  /** Every rule of the catalog, and the ShellCheck ids that something sets. */
  rules: ReadonlyMap<string, RuleState>;
  role: { role: Role; reason: string } | undefined;
  only: readonly string[] | undefined;
}

export function settingsResolver(
  config: Config,
  frameworks: readonly Framework[],
  flags: RuleFlags,
): (path: string) => Settings {
  const layers = [
    presetLayer("default", runRules, (rule) => rule.level),
    ...config.inherited.map((item) =>
      typeof item === "string" ? layerOfPreset(item, config.catalog) : item,
    ),
    ...frameworks.map((framework) => frameworkLayer(framework, config)),
    ...config.own,
    flagLayer(flags, config.catalog),
  ];
  const overrides = layers.filter(({ appliesTo }) => appliesTo);
  const resolved = new Map<string, Settings>();
  return memoize((path: string) => {
    const applies = overrides.map(({ appliesTo }) => appliesTo?.(path));
    const key = applies.join();
    let settings = resolved.get(key);
    if (!settings) {
      const inForce = layers.filter((layer) => applies[overrides.indexOf(layer)] ?? true);
      resolved.set(key, (settings = resolve(inForce, config.catalog, flags.only)));
    }
    return settings;
  });
}

function presetLayer(origin: string, rules: readonly Rule[], levelOf: (rule: Rule) => Level): Layer {
  return { origin, rules: new Map(rules.map((rule) => [rule.id, levelOf(rule)])) };
}

function layerOfPreset(preset: Preset, catalog: Catalog): Layer {
  const ofFrameworks = new Set(frameworkRules);
  const rules = [...catalog.values()].filter((rule) => !ofFrameworks.has(rule));
  return presetLayer(preset, rules, (rule) => (preset === "strict" && !rule.optIn ? "error" : rule.level));
}

function frameworkLayer({ name, rules = [], settings = {} }: Framework, config: Config): Layer {
  const own = rules.map((rule): [string, RuleSetting] => [rule.id, rule.level]);
  // A rule that a framework only gives options to keeps the level that `strict` gave it.
  const strict = config.inherited.findLast((item) => typeof item === "string") === "strict";
  const entries = [...own, ...Object.entries(settings)].map(([id, setting]): [string, RuleSetting] => {
    const [level, options] = typeof setting === "string" ? [setting] : setting;
    return [id, [strict && level === "warn" ? "error" : level, options]];
  });
  return { origin: `framework ${name}`, rules: new Map(entries) };
}

function flagLayer({ rules = {}, only = [] }: RuleFlags, catalog: Catalog): Layer {
  const check = (flag: string, id: string): void => {
    if (!isKnownRule(id, catalog))
      throw new InputError(`${flag}: unknown rule '${id}'.${ruleHint(id, catalog)}`);
  };
  for (const id of only) check("--only", id);
  const entries = Object.entries(rules).map(([id, spelling]): [string, Level] => {
    check("--rule", id);
    const level = LEVEL_SPELLINGS.get(/^\d$/.test(String(spelling)) ? Number(spelling) : spelling);
    if (!level)
      throw new InputError(`--rule ${id}: '${spelling}' is not a level. Choose from: off, warn, error.`);
    return [id, level];
  });
  return { origin: "--rule", rules: new Map(entries) };
}

function resolve(layers: Layer[], catalog: Catalog, only: readonly string[] | undefined): Settings {
  const rules = new Map<string, RuleState>();
  for (const [id, rule] of catalog)
    rules.set(id, { level: "off", options: defaultOptions(rule.options), origin: "default" });
  let role: Settings["role"];
  for (const layer of layers) {
    if (layer.role) role = { role: layer.role, reason: `it is set by ${layer.origin}` };
    // Switching all of ShellCheck off also overrules what earlier layers said of single codes.
    if ([layer.rules.get(SHELLCHECK)].flat()[0] === "off") {
      for (const id of rules.keys()) if (isShellCheckId(id)) rules.delete(id);
    }
    for (const [id, setting] of layer.rules) {
      const [level, options] = typeof setting === "string" ? [setting] : setting;
      rules.set(id, { level, options: { ...rules.get(id)?.options, ...options }, origin: layer.origin });
    }
  }
  if (only) narrow(rules, only, catalog);
  return { rules, role, only };
}

function narrow(rules: Map<string, RuleState>, only: readonly string[], catalog: Catalog): void {
  for (const [id, state] of rules) {
    if (isShellCheckId(id)) {
      // Naming all of ShellCheck does not bring back a single code that is switched off.
      if (state.level === "off" && only.includes(id)) rules.delete(id);
    } else if (!only.includes(id)) {
      if (id !== unchecked.id) rules.set(id, { ...state, level: "off", origin: "--only" });
    } else if (state.level === "off") {
      rules.set(id, {
        ...state,
        level: catalog.get(id)?.level === "warn" ? "warn" : "error",
        origin: "--only",
      });
    }
  }
}

export function levelOf(settings: Settings, id: string): Level {
  return settings.rules.get(id)?.level ?? "off";
}

/** `usual` is the level that follows from ShellCheck's own. */
export function shellCheckLevel({ rules, only }: Settings, id: string, usual: Level): Level {
  if (only && !only.some((name) => covers(name, id))) return "off";
  const ofAll = rules.get(SHELLCHECK)?.level;
  return rules.get(id)?.level ?? (ofAll === "off" && only ? undefined : ofAll) ?? usual;
}

export const needsShellCheck = memoizeWeakly((settings: Settings): boolean => {
  if (settings.only) return settings.only.some(isShellCheckId);
  const switchedOn = [...settings.rules].some(([id, { level }]) => isShellCheckId(id) && level !== "off");
  return switchedOn || !settings.rules.has(SHELLCHECK);
});
