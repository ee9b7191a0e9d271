import pMap from "p-map";
import { type Content, overlay } from "../../source/overlay.js";
import { disk, type Tree } from "../../source/tree.js";
import { encodeUtf8 } from "../../source/utf8.js";
import { analyse, type Analysis } from "../check/analyse.js";
import { type Scope, select, type Selection } from "../discover/select.js";
import { fixedEntriesNotices } from "../findings/baseline.js";
import type { Run } from "../findings/run.js";
import type { Notice } from "../report.js";
import type { Session } from "../session.js";
import { type Snapshot, snapshot } from "./snapshot.js";
import { storedOrLinted } from "./stored-project.js";

export interface IndexedProject extends Selection {
  analysis: Analysis;
}

/**
 * Projects held in memory: the files of `base` as they were first read, and the updates since. Each result
 * is kept under a key of all that it depends on, so a run after an update redoes only what that touches.
 */
export class Workspace {
  readonly session: Session;
  readonly #base: Tree;
  readonly #updates = new Map<string, Content>();
  #snapshot: Snapshot;

  constructor(session: Session, base: Tree = disk) {
    this.session = session;
    this.#base = base;
    this.#snapshot = snapshot(base);
  }

  /** The files as they are now. Later updates do not change it. */
  get tree(): Tree {
    return this.#updates.size === 0 ? this.#snapshot : overlay(this.#snapshot, new Map(this.#updates));
  }

  /** The files of `base`, without the updates. */
  get saved(): Snapshot {
    return this.#snapshot;
  }

  /** Replaces or adds a file. Text that is not saved yet has no mode to find fault with. */
  update(
    path: string,
    text: string | Buffer,
    executable: boolean = this.#snapshot.status(path)?.executable ?? true,
  ): void {
    this.#updates.set(path, { bytes: typeof text === "string" ? encodeUtf8(text) : text, executable });
  }

  /** Takes back the updates to a file. */
  revert(path: string): void {
    this.#updates.delete(path);
  }

  /** Call it when files have changed in `base`. Updates stay. */
  refresh(): void {
    this.#snapshot = snapshot(this.#base, this.#snapshot.contents);
  }

  /** The findings of every project that the scope reaches. Once `signal` aborts, it rejects with the reason. */
  lint(scope: Scope, signal?: AbortSignal): Promise<Run> {
    return this.#lint(scope, this.session, signal);
  }

  /** As `lint`, but ShellCheck is not started, so a file that it has not seen as it is now lacks its findings. */
  lintQuickly(scope: Scope, signal?: AbortSignal): Promise<Run> {
    return this.#lint(scope, { ...this.session, onlyRecallsShellCheck: true }, signal);
  }

  async #lint(scope: Scope, session: Session, signal: AbortSignal | undefined): Promise<Run> {
    const { selections, notices } = await select(scope, this.tree, session);
    const projects = await pMap(selections, (selection) => storedOrLinted(selection, session, signal), {
      concurrency: session.scheduler.slots * 2,
    });
    signal?.throwIfAborted();
    return {
      projects,
      notices: [
        ...notices,
        ...projects.flatMap((project) => project.notices),
        ...fixedEntriesNotices(projects),
        ...cacheNotices(session),
      ],
    };
  }

  /** The projects that the paths reach, indexed and not linted. `changed` narrows them as in a scope. */
  async index(
    paths: readonly string[],
    changed?: Scope["changed"],
  ): Promise<{ projects: IndexedProject[]; notices: Notice[] }> {
    const { selections, notices } = await select(
      { paths, ...(changed && { changed }), keepEmpty: true },
      this.tree,
      this.session,
    );
    const projects: IndexedProject[] = [];
    for (const selection of selections)
      projects.push({
        ...selection,
        analysis: await analyse(selection, this.session, { signal: undefined }),
      });
    return { projects, notices };
  }
}

function cacheNotices({ store }: Session): Notice[] {
  if (store.problem === undefined) return [];
  return [{ code: "cache-not-saved", message: `The cache was not saved: ${store.problem}.` }];
}
