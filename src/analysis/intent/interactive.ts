import { commandName } from "../tree/commands.js";
import type { ParsedFile } from "../tree/file.js";
import { scopesOf } from "../tree/variables/scopes.js";

const START_UP_FILE =
  /(^|\/)\.?(bashrc|bash_(profile|login|aliases))$|(^|\/)(\.profile$|(bashrc|profile)\.d\/)/;
/** How the plugin managers of interactive shells name their parts. */
const SHELL_PLUGIN =
  /\.(plugin|theme|aliases|completion)\.(ba)?sh$|(^|\/)(themes|(bash[-_])?completions?([-.]\w+)?)\//;

/** Whether the file sets up an interactive shell: it is loaded for its effects, and never under `set -e`. */
export function setsUpInteractiveShell(file: ParsedFile): boolean {
  if (START_UP_FILE.test(file.path) || SHELL_PLUGIN.test(file.path)) return true;
  const [top] = scopesOf(file);
  if (top?.writes.some(({ name }) => name === "PS1" || name === "PROMPT_COMMAND")) return true;
  return !!top?.nodes.some((node) => node.type === "SimpleCommand" && commandName(node) === "bind");
}
