import { resolve } from "node:path";
import { catalogWith } from "../../config/catalog.js";
import { type Config, defaultConfig } from "../../config/config.js";
import { configIn } from "../../config/locate.js";
import { disk, type Tree } from "../../source/tree.js";
import type { Session } from "../session.js";
import { planTargets, type Target } from "./targets.js";

/** Files and their blocks of rules, for all of a user's projects. */
const SETTINGS_KEPT = 300;

export async function configFor(
  { root, lone }: Pick<Target, "root" | "lone">,
  tree: Tree,
  { options, cwd, extraRules, cache }: Session,
): Promise<Config> {
  const given = typeof options.config === "string" ? resolve(cwd, options.config) : options.config;
  const from = given ?? (lone ? undefined : configIn(tree, root));
  if (!from) return defaultConfig(catalogWith(extraRules), options.preset);
  const { loadConfig } = await import("../../config/load.js");
  const memory = cache.commonShelf("settings", SETTINGS_KEPT);
  return loadConfig(from, { tree, cwd, preset: options.preset, extraRules, memory });
}

/** The configuration in force in the working directory. */
export function configAt(session: Session): Promise<Config> {
  const [target] = planTargets(["."], disk, session);
  return configFor(target ?? { root: session.cwd, lone: false }, disk, session);
}
