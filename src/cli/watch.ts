import { basename, relative, resolve, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch as watchFiles } from "chokidar";
import { defaultCacheFolder } from "../runner/cache/cache.js";
import { SKIPPED_FOLDERS } from "../runner/discover/walk.js";
import type { Run } from "../runner/run.js";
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
  const { run } = await lint();
  const roots = run.projects.flatMap(({ workspace: { target } }) =>
    target.lone ? target.files : target.root,
  );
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
      /^\.bashlint-\w+\.tmp$/.test(basename(path)) ||
      (roots.some((root) => isWithin(root, path)) && isSkipped(path)),
  });

  let ready = false;
  let changed = false;
  let wake = (): void => undefined;
  watcher.on("error", (error) => tell(`cannot watch everything: ${reasonOf(error)}`));
  watcher.on("all", (event, _path, stats) => {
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
      await lint();
    } catch (error) {
      // A configuration that is half written now will be whole at the next save.
      if (!(error instanceof InputError)) throw error;
      tell(error.message);
    }
  }
}
