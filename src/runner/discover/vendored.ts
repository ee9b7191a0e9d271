import { posix } from "node:path";
import { isVendorFolder, isWellKnownCopy } from "../../analysis/intent/vendored.js";
import { lazy, memoize } from "../../analysis/memo.js";
import type { Host } from "../../analysis/project/host.js";
import { below, isWithin } from "../../source/paths.js";
import type { Layout } from "./layout.js";

const LICENCE = /(^|\/)(LICEN[CS]E|COPYING)(\.(md|txt))?$/i;

/** Among shell files, the copies of other projects: each as its outermost folder, or as a file. */
export function findVendored(paths: readonly string[], host: Host): string[] {
  const licences = new Map(
    host.paths().flatMap((path) => (LICENCE.test(path) ? [[posix.dirname(path), path]] : [])),
  );
  const licenceOf = (folder: string): string | undefined => {
    const path = licences.get(folder);
    // A project's own copies of its licence may differ in their years.
    return path && host.readText(path)?.replace(/[^a-z]/gi, "");
  };
  const hasOtherLicence = (folder: string): boolean =>
    licences.has(folder) &&
    licences.has(".") &&
    licenceOf(folder) !== licenceOf(".") &&
    paths.filter((path) => path.startsWith(`${folder}/`)).length < paths.length / 2;
  const readme = lazy(() => {
    const path = host.paths().find((each) => /^readme(\.\w+)?$/i.test(each));
    return (path && host.readText(path)) ?? "";
  });
  const isWellKnown = (path: string): boolean => isWellKnownCopy(posix.basename(path), readme);
  const isCopy = memoize(
    (folder: string) =>
      isVendorFolder(posix.basename(folder)) || isWellKnown(folder) || hasOtherLicence(folder),
  );
  const copies = paths.flatMap((path) => foldersOf(path).find(isCopy) ?? (isWellKnown(path) ? path : []));
  return [...new Set(copies)];
}

/** Outermost first. */
export function foldersOf(path: string): string[] {
  const names = path.split("/").slice(0, -1);
  return names.map((_, depth) => names.slice(0, depth + 1).join("/"));
}

/** Without a configuration, a vendored copy is only indexed, unless it is all that a given path holds. */
export function leaveOutVendored({ config, files, host, root, target, skipped, unlinted }: Layout): void {
  if (config.file !== undefined || target.lone) return;
  const own = files.filter(({ lintable }) => lintable);
  const copies = findVendored(
    own.map(({ path }) => path),
    host,
  ).map((path) => below(root, path));
  if (copies.length === 0) return;
  const isCopied = (path: string): boolean => copies.some((copy) => isWithin(copy, path));
  const askedFor = [...target.files, ...target.directories].filter((given) =>
    own.every(({ absolutePath }) => !isWithin(given, absolutePath) || isCopied(absolutePath)),
  );
  for (const copy of copies) {
    const left = own.filter(
      ({ absolutePath }) =>
        isWithin(copy, absolutePath) && !askedFor.some((given) => isWithin(given, absolutePath)),
    );
    for (const file of left) file.lintable = false;
    if (left.length === 0) continue;
    skipped.push({ absolutePath: copy, reason: "it looks vendored; name it to lint it" });
    for (const path of unlinted.keys()) if (isWithin(copy, below(root, path))) unlinted.delete(path);
  }
}
