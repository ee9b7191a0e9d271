import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { reasonOf } from "../source/input-error.js";
import type { Rewrite } from "./rewrite.js";

export interface WriteProblem {
  path: string;
  reason: string;
  /** The file was left alone on purpose, rather than a write failing. */
  declined: boolean;
}

interface Prepared {
  rewrite: Rewrite;
  /** The file itself, behind any symbolic link. */
  real: string;
  stats: fs.Stats;
  temporary: string;
  /** Renaming over it would cut a hard link or change its owner. */
  inPlace: boolean;
}

/**
 * Writes all of the files or none. The new bytes are on disk beside each file before any is
 * replaced, so a full disk is met while there is still nothing to undo.
 */
export function writeAll(rewrites: readonly Rewrite[]): WriteProblem | undefined {
  const temporaries: string[] = [];
  const done: Prepared[] = [];
  let path = "";
  try {
    const prepared: Prepared[] = [];
    for (const rewrite of rewrites) {
      ({ path } = rewrite);
      const reason = reasonToDecline(rewrite);
      if (reason) return { path, reason, declined: true };
      prepared.push(prepare(rewrite, temporaries));
    }
    // Preparing takes time, and an editor may have saved meanwhile.
    for (const { rewrite } of prepared) {
      const reason = reasonToDecline(rewrite);
      if (reason) return { path: rewrite.path, reason, declined: true };
    }
    for (const file of prepared) {
      ({ path } = file.rewrite);
      if (file.inPlace) done.push(file);
      commit(file);
      if (!file.inPlace) done.push(file);
    }
    return undefined;
  } catch (error) {
    const stuck = done.filter((file) => !restore(file));
    // What could not be put back keeps its copy.
    for (const { temporary } of stuck) temporaries.splice(temporaries.indexOf(temporary), 1);
    const left = stuck.map(
      ({ real, temporary, inPlace }) =>
        `; ${real} could not be put back${inPlace ? `, and its old text is in ${temporary}` : ""}`,
    );
    return { path, reason: reasonOf(error) + left.join(""), declined: false };
  } finally {
    for (const temporary of temporaries) fs.rmSync(temporary, { force: true });
  }
}

function temporaryBeside(path: string): string {
  return join(dirname(path), `.bashlint-${randomBytes(6).toString("hex")}.tmp`);
}

export function isTemporary(path: string): boolean {
  return /^\.bashlint-\w+\.tmp$/.test(basename(path));
}

function reasonToDecline({ path, before }: Rewrite): string | undefined {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || !fs.readFileSync(path).equals(before.bytes))
    return "it has edits that were not linted";
  try {
    fs.accessSync(path, fs.constants.W_OK);
  } catch {
    return "it is read-only";
  }
  // Root may write anything, but the mode still says what the user wants.
  return stats.mode & 0o222 ? undefined : "it is read-only";
}

function prepare(rewrite: Rewrite, temporaries: string[]): Prepared {
  const real = fs.realpathSync(rewrite.path);
  const stats = fs.statSync(real);
  const temporary = temporaryBeside(real);
  const descriptor = fs.openSync(temporary, "wx", 0o600);
  temporaries.push(temporary);
  try {
    const inPlace = stats.nlink > 1 || !tookOwner(descriptor, stats);
    // Writing in place is not atomic, so there the temporary file is a copy of the old text.
    fs.writeFileSync(descriptor, (inPlace ? rewrite.before : rewrite.after).bytes);
    if (!inPlace) fs.fchmodSync(descriptor, modeAfter(stats.mode, rewrite));
    fs.fsyncSync(descriptor);
    return { rewrite, real, stats, temporary, inPlace };
  } finally {
    fs.closeSync(descriptor);
  }
}

function tookOwner(descriptor: number, { uid, gid }: fs.Stats): boolean {
  try {
    const own = fs.fstatSync(descriptor);
    if (own.uid !== uid || own.gid !== gid) fs.fchownSync(descriptor, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** Whoever may read a newly executable file may run it. */
function modeAfter(mode: number, { before, after }: Rewrite): number {
  return (mode & 0o7777) | (after.executable && !before.executable ? (mode & 0o444) >> 2 : 0);
}

function commit({ rewrite, real, stats, temporary, inPlace }: Prepared): void {
  if (!inPlace) return fs.renameSync(temporary, real);
  overwrite(real, rewrite.after.bytes);
  const mode = modeAfter(stats.mode, rewrite);
  if (mode !== (stats.mode & 0o7777)) fs.chmodSync(real, mode);
}

function restore({ real, rewrite }: Prepared): boolean {
  try {
    overwrite(real, rewrite.before.bytes);
    return true;
  } catch {
    return false;
  }
}

/** Never truncates first: the blocks that the file has are the ones that a full disk cannot refuse. */
function overwrite(path: string, bytes: Buffer): void {
  const descriptor = fs.openSync(path, "r+");
  try {
    fs.writeFileSync(descriptor, bytes);
    fs.ftruncateSync(descriptor, bytes.length);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Creates or replaces a file of bashlint's own, such as a baseline, in one step. */
export function replaceFile(path: string, content: string | Buffer, mode = 0o666): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  const real = stats ? fs.realpathSync(path) : path;
  const temporary = temporaryBeside(real);
  try {
    fs.writeFileSync(temporary, content, { mode: stats?.mode ?? mode, flush: true });
    fs.renameSync(temporary, real);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
