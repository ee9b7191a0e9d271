import { resolve } from "node:path";
import type { Config } from "../../config/config.js";
import { type Draft, loadDraft } from "../../config/load.js";
import { configIn } from "../../config/locate.js";
import { disk, type Tree } from "../../source/tree.js";
import type { Session } from "../session.js";
import { planTargets, type Target } from "./targets.js";

/** Files and their blocks of rules, for all of a user's projects. */
const SETTINGS_KEPT = 300;

/** `onDraft` is called before the rules are loaded, which takes a while. */
export async function configFor(
  { root, lone }: Pick<Target, "root" | "lone">,
  tree: Tree,
  { options, cwd, extraRules, cache }: Session,
  onDraft?: (draft: Draft) => Promise<void>,
): Promise<Config> {
  const given = typeof options.config === "string" ? resolve(cwd, options.config) : options.config;
  const from = given ?? (lone ? undefined : configIn(tree, root));
  const memory = cache.commonShelf("settings", SETTINGS_KEPT);
  const draft = await loadDraft(from || undefined, { tree, cwd, preset: options.preset, memory });
  await onDraft?.(draft);
  const { completeConfig } = await import("../../config/complete.js");
  return completeConfig(draft, extraRules, memory);
}

/** The configuration in force in the working directory. */
export function configAt(session: Session): Promise<Config> {
  const [target] = planTargets(["."], disk, session);
  return configFor(target ?? { root: session.cwd, lone: false }, disk, session);
}
