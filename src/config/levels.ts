import type { Level } from "../rules/rule.js";

/** Each way to write a level. YAML 1.1 tools turn a bare `off` into false. */
export const LEVEL_SPELLINGS = new Map<string | number | boolean, Level>([
  ["off", "off"],
  ["warn", "warn"],
  ["error", "error"],
  ["warning", "warn"],
  [0, "off"],
  [1, "warn"],
  [2, "error"],
  [false, "off"],
]);

export const PRESETS = ["recommended", "strict"] as const;

export type Preset = (typeof PRESETS)[number];

export function isPreset(name: string): name is Preset {
  return (PRESETS as readonly string[]).includes(name);
}
