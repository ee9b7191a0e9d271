import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import type { Importer, Runner } from "../analysis/project/idioms.js";
import { didYouMean, nearestName } from "../analysis/intent/nearest.js";
import { runtimeRules } from "../rules/runtime/index.js";
import { runtimeUses } from "../rules/runtime/uses.js";
import { PACKAGE_ROOT } from "../source/installation.js";
import { filesHolding, filesNamed } from "./evidence.js";
import type { Evidence, Framework } from "./framework.js";

export const RUNTIME_FOLDER = join(PACKAGE_ROOT, "runtime");
export const RUNTIME_ENTRY = "runtime.sh";

/** `bashlint runtime install` leaves this in a copy; it lists the files as they were installed. */
export const RUNTIME_MANIFEST = ".bashlint-runtime";

const HEADER = /^# The bashlint runtime\b/m;

/** The bundled runtime is indexed under this folder. */
const BUNDLED = "<runtime>";

/** Paths from the runtime's folder. */
export function runtimeFiles(): string[] {
  return readdirSync(RUNTIME_FOLDER, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".sh"))
    .sort();
}

/** The folders of the project that hold the runtime: installed copies, or its own source. */
function runtimeFolders(evidence: Evidence): string[] {
  return filesNamed(evidence, RUNTIME_ENTRY)
    .filter(({ text }) => HEADER.test(text))
    .map(({ path }) => posix.dirname(path));
}

function sourcesBundled(evidence: Evidence): boolean {
  return filesHolding(evidence, "runtime path").some(({ text }) =>
    /^[^#\n]*bashlint"? runtime path/m.test(text),
  );
}

/** A copy that the walk did not reach, because it is ignored or outside the project. */
function sourcesHiddenCopy(evidence: Evidence): boolean {
  return filesHolding(evidence, RUNTIME_ENTRY).some(({ path, text }) => {
    return [...text.matchAll(/^[^#\n]*?(?:source|\.)\s.*?([\w./-]*runtime\.sh)/gm)].some(([, tail = ""]) => {
      const [found] = [posix.dirname(path), "."].flatMap(
        (from) => evidence.readText(posix.join(from, tail)) ?? [],
      );
      // A copy that is only on the machine where the script runs is known by the way it is used.
      return found === undefined ? /^require \w/m.test(text) : HEADER.test(found);
    });
  });
}

export function loadsRuntime(evidence: Evidence): boolean {
  return runtimeFolders(evidence).length > 0 || sourcesBundled(evidence) || sourcesHiddenCopy(evidence);
}

const require: Importer = {
  command: "require",
  loadsEach: true,
  resolve(name, { paths, libraryPath, host }) {
    if (name.endsWith(".sh"))
      return { kind: "missing", message: `'require' takes a library's name; write '${name.slice(0, -3)}'.` };
    const homes = paths
      .filter((path) => posix.basename(path) === RUNTIME_ENTRY)
      .map((path) => posix.join(path, "../lib"));
    const folders = [...libraryPath, ...homes];
    const found =
      folders
        .map((folder) => posix.join(folder, `${name}.sh`))
        .find((path) => host.kindOf(path) === "file") ??
      // FRAMEWORK_LIB is set at run time, so any folder of the project could be the one.
      paths.find((path) => `/${path}`.endsWith(`/${name}.sh`) && !path.startsWith(BUNDLED));
    if (found) return { kind: "files", paths: [found] };
    const names = paths
      .filter((path) => folders.includes(posix.dirname(path)))
      .map((path) => posix.basename(path, ".sh"));
    const hint =
      didYouMean(nearestName(name, names)) ||
      " If it lies outside the project, add its folder to 'libraryPath'.";
    return {
      kind: "missing",
      message: `There is no library '${name}' in the runtime or the project.${hint}`,
    };
  },
};

const RUNNERS: Runner[] = [
  ...["list::map", "list::reduce"].map((command): Runner => ({
    command,
    callbacksAmong: ([first]) => [first === "-v" ? 3 : 1],
  })),
  {
    command: "exception::try",
    callbacksAmong(args: readonly (string | undefined)[]): number[] {
      const handlers: number[] = [];
      let at = 0;
      while (args[at] === "--catch" || args[at] === "--finally") {
        at += args[at] === "--catch" ? 3 : 2;
        handlers.push(at - 1);
      }
      return [...handlers, args[at] === "--" ? at + 1 : at];
    },
  },
];

/** The bundled runtime. What it defines is read from its source, like any other library of the project. */
export const runtime: Framework = {
  name: "runtime",
  title: "the bashlint runtime",
  detect: (evidence) => (loadsRuntime(evidence) ? "the project loads it" : undefined),
  vendored(evidence) {
    const copies = runtimeFolders(evidence).filter((folder) =>
      evidence.kindOf(posix.join(folder, RUNTIME_MANIFEST)),
    );
    const installed = new Set(
      copies.flatMap((folder) =>
        [...manifestEntries(evidence.readText(posix.join(folder, RUNTIME_MANIFEST)) ?? "").keys()].map(
          (path) => posix.join(folder, path),
        ),
      ),
    );
    return (path) => installed.has(path);
  },
  bundledFiles(evidence) {
    const paths = runtimeFolders(evidence).length > 0 ? [] : runtimeFiles();
    return new Map(paths.map((path) => [`${BUNDLED}/${path}`, join(RUNTIME_FOLDER, path)]));
  },
  idioms: {
    importers: [require],
    implicitFunctions: ["__validateType*"],
    topLevelCommands: ["object::class", "object::field", "object::shared"],
    callbacks: ["run::trap", "run::untrap"].map((command) => ({ command, position: 2 })),
    runners: RUNNERS,
    extensions: [runtimeUses],
  },
  rules: runtimeRules,
};

/** A manifest is in the format of `sha256sum`. Gives each file's hash by its path. */
export function manifestEntries(text: string): Map<string, string> {
  return new Map(
    Array.from(text.matchAll(/^([0-9a-f]{64}) {2}(.+)$/gm), ([, hash = "", path = ""]) => [path, hash]),
  );
}
