import { memoize } from "../../analysis/memo.js";
import type { Tree } from "../../source/tree.js";

/** A tree that looks at each path once. A file is then the same bytes to every step of every run. */
export function snapshot(base: Tree): Tree {
  const whole = memoize((path: string) => base.read(path));
  const head = memoize((limit: number) => memoize((path: string) => base.read(path, limit)));
  return {
    status: memoize((path: string) => base.status(path)),
    list: memoize((path: string) => base.list(path)),
    read: (path, limit) => (limit === undefined ? whole(path) : head(limit)(path)),
    isLink: memoize((path: string) => base.isLink(path)),
    realPath: memoize((path: string) => base.realPath(path)),
  };
}
