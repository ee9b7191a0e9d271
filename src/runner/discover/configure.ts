import { resolve } from "node:path";
import type { Config } from "../../config/config.js";
import { loadConfig } from "../../config/load.js";
import { configIn } from "../../config/locate.js";
import { disk, type Tree } from "../../source/tree.js";
import type { Session } from "../session.js";
import { planTargets, type Target } from "./targets.js";

export async function configFor(
  { root, lone }: Pick<Target, "root" | "lone">,
  tree: Tree,
  { options, cwd, extraRules, trusted }: Session,
): Promise<Config> {
  const given = typeof options.config === "string" ? resolve(cwd, options.config) : options.config;
  const from = given ?? (lone ? undefined : configIn(tree, root));
  return loadConfig(from || undefined, { tree, cwd, preset: options.preset, extraRules, trusted });
}

/** The configuration in force in the working directory. */
export function configAt(session: Session): Promise<Config> {
  const [target] = planTargets(["."], disk, session);
  return configFor(target ?? { root: session.cwd, lone: false }, disk, session);
}
