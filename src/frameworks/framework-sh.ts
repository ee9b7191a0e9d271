import type { ImportContext, ImportResult } from "../analysis/project/idioms.js";
import { nearestName } from "../analysis/intent/nearest.js";
import requireUsage from "../rules/framework-sh/require-usage.js";
import { codeOf, commandPattern, fileWithCode, sourcePattern } from "./evidence.js";
import type { Evidence, Framework } from "./framework.js";
import { findModule, frameworkFiles, missingModule, moduleNames, UNKNOWN } from "./modules.js";
import { loadsRuntime } from "./runtime.js";

const REQUIRE = commandPattern(String.raw`require[ \t]+["']?([\w-]+)`);
const DEFINES_REQUIRE = commandPattern(String.raw`(?:function[ \t]+require(?![\w:.-])|require[ \t]*\(\))`);
const SOURCES_FRAMEWORK = sourcePattern(String.raw`framework\.sh`);

export const frameworkSh: Framework = {
  name: "framework-sh",
  title: "framework.sh",
  detect(evidence) {
    const reason = usesLibraryVariable(evidence) ?? requiresNamespace(evidence);
    return reason && !loadsRuntime(evidence) ? reason : undefined;
  },
  settings: {
    "function-namespace": ["error", { allow: ["require"] }],
    "variable-namespace": ["error", { allow: ["FRAMEWORK_LIB"] }],
    "no-source-side-effects": "error",
  },
  idioms: {
    providedFunctions: ["require"],
    providedVariables: ["FRAMEWORK_LIB"],
    implicitVariables: ["FRAMEWORK_LIB"],
    frameworkSources: [/^["']?(~|\$\{?HOME\b).*\/framework\.sh["']?$/],
    importers: [
      { command: "require", loadsEach: false, resolve: resolveLibrary },
      frameworkFiles(/(^|\/)framework\.sh$/),
    ],
  },
  rules: [requireUsage],
};

/** The name alone is not enough: build scripts for Apple's frameworks use it too. */
function usesLibraryVariable(evidence: Evidence): string | undefined {
  const path = fileWithCode(evidence, "FRAMEWORK_LIB", /\$\{?FRAMEWORK_LIB\b|\bFRAMEWORK_LIB=/);
  const isConfirmed = (): boolean =>
    [REQUIRE, DEFINES_REQUIRE].some((pattern) => fileWithCode(evidence, "require", pattern)) ||
    !!fileWithCode(evidence, "framework.sh", SOURCES_FRAMEWORK);
  return path && isConfirmed() ? `${path} uses FRAMEWORK_LIB` : undefined;
}

function requiresNamespace(evidence: Evidence): string | undefined {
  const mayDo = (text: string): boolean =>
    text.includes("::") && text.includes("require") && REQUIRE.test(text);
  for (const { path, text } of evidence.shellFilesWhere("may require a namespace", mayDo)) {
    const code = codeOf(text);
    const required = Array.from(code.matchAll(new RegExp(REQUIRE, "gm")), (match) => match[1]);
    const name = required.find((library) => commandPattern(`${library}::`).test(code));
    if (!name) continue;
    const hasOwnRequire = fileWithCode(evidence, "require", DEFINES_REQUIRE) !== undefined;
    return hasOwnRequire ? undefined : `${path} has 'require ${name}' and calls ${name}:: functions`;
  }
  return undefined;
}

function resolveLibrary(name: string, context: ImportContext): ImportResult {
  const found = findModule(`${name}.sh`, context);
  if (found) return found;
  if (name.endsWith(".sh")) {
    const message = `'require' adds the '.sh' itself, and so looks for '${name}.sh'. Write '${name.slice(0, -3)}'.`;
    return { kind: "missing", message };
  }
  const known = moduleNames(context.paths, ".sh");
  // Without a library folder of its own, the project takes its libraries from the user's.
  const hasLibraries =
    context.libraryPath.length > 0 || context.paths.some((path) => /(^|\/)lib\/[^/]+\.sh$/.test(path));
  if (!hasLibraries && !nearestName(name, known)) return UNKNOWN;
  return missingModule(`There is no library '${name}.sh'.`, name, known);
}
