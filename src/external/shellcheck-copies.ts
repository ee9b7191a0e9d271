import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ancestors } from "../source/paths.js";
import { encodeUtf8 } from "../source/utf8.js";

export interface Script {
  path: string;
  text: string;
}

const RC_NAMES = [".shellcheckrc", "shellcheckrc"];

export function endingOf(path: string): string {
  return /\.\w+$/.exec(path)?.[0] ?? "";
}

/**
 * ShellCheck follows a `source` whose target is also on its command line, which would make a result
 * depend on its batch. No script can name these copies. They keep the ending, which sets the dialect.
 */
export function writeCopies(folder: string, scripts: readonly Script[]): string[] {
  return scripts.map(({ path, text }, index) =>
    writeNew(join(folder, `${basename(folder)}-${index}${endingOf(path)}`), text),
  );
}

/**
 * A copy from which `SCRIPTDIR` leads where it does from the script: the folders above it are made anew,
 * with links to all else that they hold. Rc files are left out, so that the one in `folder` is found.
 */
export function writeCopyInPlace(folder: string, { path, text }: Script): string {
  const top = join(folder, "root");
  const own = ancestors(path);
  mkdirSync(join(top, dirname(path)), { recursive: true });
  for (const directory of own.slice(1)) {
    for (const name of namesIn(directory)) {
      const real = join(directory, name);
      if (!own.includes(real) && !RC_NAMES.includes(name)) symlinkSync(real, join(top, real));
    }
  }
  return writeNew(join(top, path), text);
}

export function writeRc(folder: string, rc: string): void {
  writeNew(join(folder, ".shellcheckrc"), rc);
}

/** It never writes through a link. */
function writeNew(path: string, text: string): string {
  writeFileSync(path, encodeUtf8(text), { flag: "wx" });
  return path;
}

function namesIn(directory: string): Set<string> {
  try {
    // Names that are not UTF-8 can come out alike.
    return new Set(readdirSync(directory));
  } catch {
    // Staged text and standard input can lie in a folder that is not on the disk.
    return new Set();
  }
}
