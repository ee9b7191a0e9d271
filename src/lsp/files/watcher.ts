import { type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import { errorCode, reasonOf } from "../../source/input-error.js";
import { disk, type Tree } from "../../source/tree.js";

/**
 * Watches the directories in which `tree` has been asked about something. Those are all that a result can
 * depend on, inside the editor's folders or not, and no ignored folder is among them.
 */
export class Watcher {
  readonly #watchers = new Map<string, FSWatcher | undefined>();
  readonly #onChange: (path: string) => void;
  readonly #onFailure: (reason: string) => void;

  readonly tree: Tree = {
    ...disk,
    status: (path) => (this.#watch(dirname(path)), disk.status(path)),
    list: (directory) => (this.#watch(directory), disk.list(directory)),
    read: (path, limit) => (this.#watch(dirname(path)), disk.read(path, limit)),
  };

  constructor(onChange: (path: string) => void, onFailure: (reason: string) => void) {
    this.#onChange = onChange;
    this.#onFailure = onFailure;
  }

  /** Call it when all answers are forgotten. A directory may have been replaced, and its watcher be deaf. */
  reset(): void {
    for (const watcher of this.#watchers.values()) watcher?.close();
    this.#watchers.clear();
  }

  #watch(directory: string): void {
    if (this.#watchers.has(directory)) return;
    this.#watchers.set(directory, undefined);
    try {
      const watcher = watch(directory, (_, name) => this.#onChange(join(directory, name ?? "")));
      watcher.on("error", (error) => this.#onFailure(reasonOf(error)));
      this.#watchers.set(directory, watcher);
    } catch (error) {
      const code = errorCode(error);
      if (code === "ENOENT" || code === "ENOTDIR") this.#watch(dirname(directory));
      else if (code === "ENOSPC" || code === "EMFILE") this.#onFailure("the system allows no more watchers");
      else if (code !== "EACCES" && code !== "EPERM") this.#onFailure(reasonOf(error));
    }
  }
}
