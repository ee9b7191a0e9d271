import { posix } from "node:path";
import { roleFromPath } from "../analysis/intent/role.js";
import commandDescription from "../rules/skeleton/command-description.js";
import optionScope from "../rules/skeleton/option-scope.js";
import teardownMain from "../rules/skeleton/teardown-main.js";
import { commandPattern, filesNamed, fileWithCode, sourcePattern } from "./evidence.js";
import type { Evidence, Framework } from "./framework.js";
import { frameworkFiles, names } from "./modules.js";

const FILE = "skeleton.sh";
const SOURCES_FILE = sourcePattern(String.raw`skeleton\.sh`);
const SOURCES_INSTALLED = commandPattern(String.raw`(?:source|\.)[ \t]+"?(?:\$\(|\x60)skeleton-bash-path`);

export const skeleton: Framework = {
  name: "skeleton",
  title: "skeleton:bash",
  detect(evidence) {
    const installed = fileWithCode(evidence, "skeleton-bash-path", SOURCES_INSTALLED);
    if (installed) return `${installed} sources $(skeleton-bash-path)`;
    const path = fileWithCode(evidence, FILE, SOURCES_FILE);
    return path && !hasNamesake(evidence) ? `${path} sources ${FILE}` : undefined;
  },
  // A program is started by a trap, so its text has nothing but definitions, like a library's.
  roleOf: (path) =>
    posix.basename(path) !== FILE && roleFromPath(path).role === "script" ? "script" : undefined,
  settings: {
    "function-namespace": "off",
    "variable-namespace": "off",
    // The framework sets errexit, nounset and pipefail itself.
    "strict-mode": "off",
  },
  idioms: {
    providedFunctions: names(`description command args flag param has_flag get_param error debug colorize
      red green orange blue yellow array_contains __main`),
    implicitFunctions: names("@* setup teardown main execute help"),
    providedVariables: names("flag param flag_help flag_version col_* app_name app_version app_description"),
    implicitVariables: names("app_name app_version app_description"),
    frameworkSources: [/skeleton-bash-path/],
    importers: [frameworkFiles(/(^|\/)skeleton\.sh$/)],
  },
  rules: [commandDescription, teardownMain, optionScope],
};

/** Any project may call a template of its own skeleton.sh. */
function hasNamesake(evidence: Evidence): boolean {
  const own = filesNamed(evidence, FILE);
  if (own.length === 0 || own.some(({ text }) => text.includes("__main"))) return false;
  return !fileWithCode(evidence, "@", commandPattern(String.raw`(?:function[ \t]+@\w|@[\w-]+[ \t]*\(\))`));
}
