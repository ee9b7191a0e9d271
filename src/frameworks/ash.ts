import { posix } from "node:path";
import { commandName } from "../analysis/tree/commands.js";
import type { Extension, ImportContext, ImportResult } from "../analysis/project/idioms.js";
import { literalValue } from "../analysis/tree/words.js";
import ashClass from "../rules/ash/class.js";
import moduleConfig from "../rules/ash/module-config.js";
import { classOf, CONFIG_FILE, moduleOf, readPairs } from "../rules/ash/module.js";
import { walk } from "../syntax/walk.js";
import { commandPattern, fileWithCode } from "./evidence.js";
import type { Framework } from "./framework.js";
import { names, PROVIDED, UNKNOWN } from "./modules.js";

const IMPORTS = commandPattern(String.raw`Ash__import[ \t]`);
const MODULE_FOLDERS = ["core_modules", "ash_modules", "global_modules"];
const CORE_MODULE = /^(github\.com\/ash-shell\/)?(logger|yaml-?parse|obj|env)$/;

/** A module chooses its own prefix, so any capitalised one will do. */
const PREFIXED = ["[A-Z]*_*"];

/** Its data are the prefixes under which a file has `YamlParse__parse` create variables. */
const modules: Extension<string[]> = {
  key: "ash",
  extract(script) {
    if (!script.text.includes("YamlParse__parse")) return undefined;
    const prefixes: string[] = [];
    walk(script, {
      SimpleCommand(command) {
        const prefix = commandName(command) === "YamlParse__parse" && literalValue(command.words[2]);
        if (prefix) prefixes.push(prefix);
      },
    });
    return prefixes;
  },
  link(extracted, files, host) {
    const paths = files.map(({ path }) => path);
    const members = paths.flatMap((path) => classOf(path) ?? []).map((name) => `${name}__*`);
    return {
      providedVariables: [...extracted.values()].flat().map((prefix) => `${prefix}*`),
      implicitFunctions: members,
      implicitVariables: members,
      preloadedFiles: paths.filter((path) => {
        const folder = moduleOf(path, host);
        return folder !== undefined && posix.dirname(path) === posix.join(folder, "lib");
      }),
    };
  },
};

export const ash: Framework = {
  name: "ash",
  title: "Ash",
  detect(evidence) {
    const config = evidence.paths().find(isConfig);
    if (config) return `it has ${config}`;
    const path = fileWithCode(evidence, "Ash__import", IMPORTS);
    return path && `${path} calls Ash__import`;
  },
  roleOf: (path) => (classOf(path) || posix.basename(path) === "callable.sh" ? "library" : undefined),
  vendored: () => (path) => /(^|\/)ash_modules\//.test(path),
  // No other module loads callable.sh, so its helpers need no prefix.
  waives: (rule, _line, _text, path) =>
    rule === "function-namespace" && posix.basename(path) === "callable.sh",
  settings: {
    "function-namespace": ["error", { separator: "__", allow: PREFIXED }],
    "variable-namespace": ["warn", { allow: PREFIXED }],
  },
  idioms: {
    providedFunctions: names("Ash__* Obj__* Logger__* YamlParse__* Env__*"),
    providedVariables: names("Ash__* Obj__* Ash_module_config_*"),
    implicitFunctions: names("*__callable_* *__test_* Ash__*"),
    implicitVariables: ["Ash__*"],
    privateNames: [/^[A-Z][A-Za-z\d]*_(?!.*__)(?!_)/],
    topLevelCommands: ["Obj__import"],
    importers: [{ command: "Ash__import", loadsEach: false, resolve: resolvePackage }],
    extensions: [modules],
  },
  rules: [moduleConfig, ashClass],
};

function isConfig(path: string): boolean {
  return path.endsWith(CONFIG_FILE) && posix.basename(path) === CONFIG_FILE;
}

/** A package that is not here may be installed globally, so none is ever missing. */
function resolvePackage(name: string, { host, paths, from }: ImportContext): ImportResult {
  const installed = MODULE_FOLDERS.map((parent) =>
    posix.join(parent, readPairs(`${parent}/module_aliases.yaml`, host).get(name) ?? name),
  );
  const own = host
    .paths()
    .filter((path) => isConfig(path) && readPairs(path, host).get("package") === name)
    .map((path) => posix.dirname(path));
  for (const folder of [...installed, ...own]) {
    const files = paths.filter((path) => posix.dirname(path) === posix.join(folder, "lib"));
    if (files.length > 0) return { kind: "files", paths: files.filter((path) => path !== from) };
  }
  return CORE_MODULE.test(name) ? PROVIDED : UNKNOWN;
}
