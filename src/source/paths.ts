import { dirname } from "node:path";

/** A directory and each one above it, nearest first. */
export function ancestors(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestors(parent)];
}

/** Whether `path` is `directory` or lies below it. Both are absolute and normalised. */
export function isWithin(directory: string, path: string): boolean {
  return path === directory || path.startsWith(directory.endsWith("/") ? directory : `${directory}/`);
}

/** `join` for parts that are normalised already, at a fraction of its cost. */
export function below(directory: string, path: string): string {
  return directory === "/" ? `/${path}` : `${directory}/${path}`;
}
