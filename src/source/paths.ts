import { dirname, resolve } from "node:path";

/** A directory and each one above it, nearest first. */
export function ancestors(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestors(parent)];
}

/** Whether `path` is `directory` or lies below it. Both are absolute and normalised. */
export function isWithin(directory: string, path: string): boolean {
  return path === directory || path.startsWith(directory.endsWith("/") ? directory : `${directory}/`);
}

/** `resolve`, which is spared where the path is plain, as nearly all of a project's are. */
export function resolveFrom(directory: string, path: string): string {
  return /(^|\/)\.{0,2}(\/|$)/.test(path) ? resolve(directory, path) : below(directory, path);
}

/** `join` for parts that are normalised already, at a fraction of its cost. */
export function below(directory: string, path: string): string {
  return directory === "/" ? `/${path}` : `${directory}/${path}`;
}
