import { posix } from "node:path";
import type { ImportContext, ImportResult } from "../analysis/project/idioms.js";
import { declarations } from "../rules/bash-plus-plus/classes.js";
import memberAccess from "../rules/bash-plus-plus/member-access.js";
import methodDefined from "../rules/bash-plus-plus/method-defined.js";
import { commandPattern, fileWithCode } from "./evidence.js";
import type { Framework } from "./framework.js";
import { findModule, missingModule, moduleNames, names, PROVIDED, UNKNOWN } from "./modules.js";
import { waiver } from "./waiver.js";

const BOOTSTRAP = commandPattern(String.raw`(?:source|\.)[ \t]+"?\$\{?BASHPP_LIBS\b.*/Import\.sh`);
const MODULES = names("Classes Error Errors Import Logger Types UnitTests dotenv utils/ArrayMapper");

export const bashPlusPlus: Framework = {
  name: "bash-plus-plus",
  title: "Bash++",
  detect(evidence) {
    const path = fileWithCode(evidence, "BASHPP_LIBS", BOOTSTRAP);
    return path && `${path} sources $BASHPP_LIBS/Import.sh`;
  },
  waives: waiver({
    SC2191: /\b(function|declare)[ \t]+(-a[ \t]+)?\S+[ \t]+=[ \t]/,
    SC2276: /\$\{?\w+\}?"?\.\w*\+?=(\s|$)/,
    // `$object.member`, on a line whose other expansions are all quoted.
    SC2086: /^(?:[^$"]|"[^"]*"|\$\(|(?<=(?:^|[;&|(]|\b(?:if|then|do|else))\s*)\$\{?\w+\}?\.)*$/,
  }),
  settings: {
    // A method is named after its class, and a class need not be named after its file.
    "function-namespace": "off",
    "variable-namespace": "off",
    // A module has no shebang, and one that only lists a class looks like a script.
    "shellcheck/SC2148": "off",
  },
  idioms: {
    providedFunctions: names(`import import.url import.github import.simple import.exists import.nexists
      import.addm new new.meta del del_all load_dotenv load_env`),
    providedVariables: ["BASHPP_LIBS"],
    topLevelCommands: names("new import.url import.github"),
    frameworkSources: [/\bBASHPP_LIBS\b.*\/Import\.sh/],
    importers: [
      { command: "import", loadsEach: true, resolve: resolveModule },
      { command: "import.simple", loadsEach: false, resolve: resolveModule },
      // Bash++ makes `source` and `.` aliases of its own import.
      { command: "source", loadsEach: false, resolve: (name, context) => locate(name, context) ?? UNKNOWN },
    ],
    assigners: [{ command: "new", position: 2 }],
    extensions: [declarations],
  },
  rules: [methodDefined, memberAccess],
};

function locate(name: string, context: ImportContext): ImportResult | undefined {
  if (/^(github:|https?:\/\/|[/~])/.test(name)) return UNKNOWN;
  const path = posix.normalize(name);
  const own = findModule(`${path}.sh`, context) ?? findModule(path, context);
  return own ?? (MODULES.includes(path.replace(/\.sh$/, "")) ? PROVIDED : undefined);
}

function resolveModule(name: string, context: ImportContext): ImportResult {
  const found = locate(name, context) ?? (name.startsWith("..") ? UNKNOWN : undefined);
  const known = [...MODULES, ...moduleNames(context.paths, ".sh")];
  return found ?? missingModule(`There is no module '${name}', here or in Bash++.`, name, known);
}
