import { createHash } from "node:crypto";
import { posix } from "node:path";
import type { Host } from "../analysis/project/host.js";
import type { Extension, ImportContext, ImportResult } from "../analysis/project/idioms.js";
import handlerDefined from "../rules/zesk/handler-defined.js";
import { commandPattern, filesHolding, hasCode, sourcePattern } from "./evidence.js";
import type { Framework } from "./framework.js";
import { frameworkFiles, names, UNKNOWN } from "./modules.js";
import { ZESK_FUNCTIONS } from "./zesk-names.js";

const HOME = "bin/build";
const LOADER = `${HOME}/tools.sh`;
const SOURCES_LOADER = sourcePattern(String.raw`bin/build/tools\.sh`);
const SOURCES_NEIGHBOUR = sourcePattern(String.raw`build/tools\.sh`);
const INSTALLS_LOADER = commandPattern(String.raw`__(?:source|install)[ \t].*bin/build/tools\.sh`);

/** Every `assertName` but `assertStatistics`, which only counts the others. */
const ASSERTIONS = names("assert[A-RT-Z]* assertS[!t]* assertSt[!a]* assertSta[!t]* assertStat[!i]*");

/** What tools.sh loads: the files that tools.conf lists or, where they are not here, their names. */
const tools: Extension<never> = {
  key: "zesk",
  extract: () => undefined,
  link(_, files, host) {
    const isHere = files.some(({ path }) => path.startsWith(`${HOME}/tools/`));
    if (!isHere) return { providedFunctions: ZESK_FUNCTIONS, providedVariables: ["BUILD_*"] };
    const listed = linesOf(host, `${HOME}/tools/tools.conf`).filter((line) => !line.startsWith("#"));
    return { preloadedFiles: listed.map((name) => `${HOME}/tools/${name}.sh`) };
  },
};

export const zesk: Framework = {
  name: "zesk",
  title: "Zesk Build",
  detect(evidence) {
    if (evidence.kindOf(LOADER) === "file") return `it has ${LOADER}`;
    const path = filesHolding(evidence, "build/tools.sh").find(loadsTools)?.path;
    return path && `${path} loads ${LOADER}`;
  },
  ignored(host) {
    const lists = host.paths().filter((path) => posix.basename(path) === "bashSanitize.conf");
    const parts = lists.flatMap((path) => linesOf(host, path));
    return parts.length > 0 ? (path) => parts.some((part) => `./${path}`.includes(part)) : undefined;
  },
  vendored(evidence) {
    // A project that installs Zesk Build keeps the installer outside the folder that it replaces.
    const isInstalled = evidence
      .paths()
      .some((path) => /^bin\/(?!build\/)(.*\/)?install-bin-build\.sh$/.test(path));
    return (path) => isInstalled && (path.startsWith(`${HOME}/`) || path.endsWith("/install-bin-build.sh"));
  },
  waives: (rule, line, text) =>
    rule === "no-xtrace" &&
    text.includes(`Debugging: ${createHash("sha1").update(`${line}\n`).digest("hex")}`),
  settings: {
    "function-namespace": "off",
    "variable-namespace": "off",
    "propagate-error": [
      "error",
      {
        calls: [
          ...ASSERTIONS,
          "usageArgument*",
          "execute*",
          ...["Clean", "Undo", "Argument", "Environment"].map((kind) => `return${kind}`),
        ],
      },
    ],
    "blank-line-after-function": "error",
    shellcheck: "error",
  },
  idioms: {
    commentMarkup: [
      /^(DOC TEMPLATE|DEPRECATED-Example):/,
      /^(<-- END of )?_{0,2}IDENTICAL_{0,2} /,
      /^Debugging: [\da-f]{40}/,
    ],
    copiedRegions: [{ start: /^# _?IDENTICAL_? (?!\S*Header )\S+ (\d+|EOF)/, end: /END of IDENTICAL/ }],
    importers: [
      { command: "bashSourcePath", loadsEach: false, resolve: resolveTree },
      frameworkFiles(/(^|\/)bin\/build\/tools\.sh$/),
    ],
    extensions: [tools],
  },
  rules: [handlerDefined],
};

function loadsTools({ path, text }: { path: string; text: string }): boolean {
  // From bin/, the way to it does not name bin/ again.
  const sources = path.startsWith("bin/") ? SOURCES_NEIGHBOUR : SOURCES_LOADER;
  return hasCode(text, sources) || hasCode(text, INSTALLS_LOADER);
}

function linesOf(host: Host, path: string): string[] {
  const lines = host.readText(path)?.split("\n") ?? [];
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}

function resolveTree(name: string, { paths, from }: ImportContext): ImportResult {
  const folder = posix.join(name, "/");
  const found = paths.filter(
    (path) =>
      path !== from &&
      path.startsWith(folder) &&
      path.endsWith(".sh") &&
      !path.includes("/.", folder.length - 1),
  );
  return found.length > 0 ? { kind: "files", paths: found } : UNKNOWN;
}
