import { relative, resolve, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch as watchFiles } from "chokidar";
import { isConfigPlace } from "../config/locate.js";
import { isTemporary } from "../fix/write.js";
import { defaultCacheFolder } from "../runner/cache/store.js";
import { isShellFile } from "../runner/discover/file-kind.js";
import { SKIPPED_FOLDERS } from "../runner/discover/walk.js";
import type { Run } from "../runner/findings/run.js";
import { disk } from "../source/tree.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { isWithin } from "../source/paths.js";
import type { CheckFlags } from "./flags.js";
import type { Output } from "./outputs.js";
import { tell } from "./terminal.js";

/** Editors save in several steps. */
const SETTLE_MS = 100;

/** Lints, and lints again whenever a file of the projects changes. Ends only by a signal. */
export async function watch(
  lint: () => Promise<{ run: Run }>,
  flags: CheckFlags,
  outputs: readonly Output[],
): Promise<never> {
  const started = Date.now();
  let { run } = await lint();
  const roots = run.projects.flatMap(({ layout: { target } }) => (target.lone ? target.files : target.root));
  if (roots.length === 0) roots.push(process.cwd());
  if (typeof flags.config === "string") roots.push(resolve(flags.config));
  // What a run writes must not start the next one.
  const written = [flags.cacheDir ?? defaultCacheFolder(), ...outputs.flatMap(({ file }) => file ?? [])].map(
    (path) => resolve(path),
  );
  const isSkipped = (path: string): boolean =>
    roots.every(
      (root) =>
        !isWithin(root, path) ||
        relative(root, path)
          .split(sep)
          .some((name) => SKIPPED_FOLDERS.has(name)),
    );
  const watcher = watchFiles(roots, {
    alwaysStat: true,
    followSymlinks: false,
    ignorePermissionErrors: true,
    ignored: (path) =>
      written.some((own) => isWithin(own, path)) ||
      isTemporary(path) ||
      (roots.some((root) => isWithin(root, path)) && isSkipped(path)),
  });

  let ready = false;
  let changed = false;
  let wake = (): void => undefined;
  watcher.on("error", (error) => tell(`cannot watch everything: ${reasonOf(error)}`));
  watcher.on("all", (event, path, stats) => {
    if (event !== "unlinkDir" && !matters(path, run)) return;
    // Until it is ready the watcher lists what exists; only what changed during the first run is news.
    if (event === "addDir" || (!ready && (stats?.mtimeMs ?? 0) < started)) return;
    changed = true;
    wake();
  });
  await new Promise<void>((done) => watcher.once("ready", done));
  ready = true;

  for (;;) {
    tell("Watching for changes; Ctrl-C ends it.");
    if (!changed) await new Promise<void>((done) => (wake = done));
    await sleep(SETTLE_MS);
    changed = false;
    if (process.stdout.isTTY) console.clear();
    try {
      ({ run } = await lint());
    } catch (error) {
      // A configuration that is half written now will be whole at the next save.
      if (!(error instanceof InputError)) throw error;
      tell(error.message);
    }
  }
}

const SETTINGS =
  /(\.bashlint[^/]*|bashlint\.config\.json|shellcheckrc|\.gitignore|package\.json|\.[cm]?js|\.ya?ml|\.conf)$/;

/** Not every file does: a log of this very output would start one run after another. */
function matters(path: string, { projects }: Run): boolean {
  const isRead = projects.some(({ layout: { root, config, files }, imported }) => {
    const own = relative(root, path);
    return files.some((file) => file.path === own) || imported.includes(own) || config.isIncluded(own);
  });
  return isRead || isConfigPlace(path) || SETTINGS.test(path) || isShellFile(disk, path);
}
