import type { RuleSetting } from "../frameworks/framework.js";
import type { Rule } from "../rules/rule.js";
import { InputError } from "../source/input-error.js";
import { catalogWith } from "./built-in.js";
import { type Catalog, isKnownRule } from "./catalog.js";
import type { Config, Layer } from "./config.js";
import { pathMatcher } from "./globs.js";
import type { Preset } from "./levels.js";
import type { Draft, Loaded } from "./load.js";
import { type ConfigMemory, recallChecked } from "./memory.js";
import { loadPlugin } from "./plugins.js";

/** Loads the rules and the plugins, and checks what the files say of them. `extraRules` come on top of those. */
export async function completeConfig(
  { basics, files, inherited, top }: Draft,
  extraRules: readonly Rule[],
  memory: ConfigMemory,
): Promise<Config> {
  const { catalog, pluginHashes } = await loadPlugins(files, extraRules);
  const layers: (Preset | Layer)[] = [];
  for (const item of inherited)
    layers.push(...(typeof item === "string" ? [item] : await layersOf(item, catalog, memory)));
  const own = top ? await layersOf(top, catalog, memory) : [];
  return { ...basics, catalog, pluginHashes, inherited: layers, own };
}

async function loadPlugins(
  files: Loaded[],
  extra: readonly Rule[],
): Promise<Pick<Config, "catalog" | "pluginHashes">> {
  const catalog = new Map(catalogWith(extra));
  const pluginHashes: string[] = [];
  for (const { path, shownAs, values } of files) {
    for (const name of [values.plugins ?? []].flat()) {
      const plugin = await loadPlugin(name, path, shownAs);
      if (pluginHashes.includes(plugin.hash)) continue;
      pluginHashes.push(plugin.hash);
      for (const rule of plugin.rules) {
        if (isKnownRule(rule.id, catalog)) {
          throw new InputError(
            `${shownAs}: plugins: '${name}' defines '${rule.id}', which is a rule already.`,
          );
        }
        catalog.set(rule.id, rule);
      }
    }
  }
  return { catalog, pluginHashes };
}

async function layersOf(
  { shownAs, values }: Loaded,
  catalog: Catalog,
  memory: ConfigMemory,
): Promise<Layer[]> {
  const checked = async (
    rules: Record<string, unknown> = {},
    ...at: PropertyKey[]
  ): Promise<Layer["rules"]> => {
    const specs = JSON.stringify(
      Object.keys(rules).map((id) => catalog.has(id) && { ...catalog.get(id)?.options }),
    );
    const check = async (): Promise<[string, RuleSetting][]> => [
      ...(await import("./validate.js")).validateRules(rules, catalog, shownAs, at),
    ];
    return new Map(await recallChecked(memory, ["rules", rules, specs], check));
  };
  const overrides: Layer[] = [];
  for (const [index, { files, role, rules }] of (values.overrides ?? []).entries()) {
    overrides.push({
      origin: `${shownAs}, override ${index + 1}`,
      rules: await checked(rules, "overrides", index, "rules"),
      appliesTo: pathMatcher([files].flat()),
      role,
    });
  }
  return [{ origin: shownAs, rules: await checked(values.rules, "rules") }, ...overrides];
}
