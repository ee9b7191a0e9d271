import { createHash } from "node:crypto";
import { mkdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { replaceFile } from "../fix/write.js";
import {
  manifestEntries,
  RUNTIME_ENTRY,
  RUNTIME_FOLDER,
  RUNTIME_MANIFEST,
  runtimeFiles,
} from "../frameworks/runtime.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { isWithin } from "../source/paths.js";
import { counted } from "../source/prose.js";
import { disk, readText } from "../source/tree.js";
import { EXIT, tell } from "./terminal.js";

export function runtimeCommand(
  action: string,
  directory: string | undefined,
  { force = false }: { force?: boolean },
): number {
  if (action === "path") {
    if (directory !== undefined) throw new InputError("'runtime path' takes no directory.");
    process.stdout.write(`${join(RUNTIME_FOLDER, RUNTIME_ENTRY)}\n`);
    return EXIT.clean;
  }
  if (!directory) throw new InputError("'runtime install' needs a directory, such as vendor/runtime.");
  try {
    install(directory, force);
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${directory}: cannot install there: ${reasonOf(error)}`);
  }
  tell(`Installed the runtime; source ${join(directory, RUNTIME_ENTRY)} to use it.`);
  return EXIT.clean;
}

function sha256(bytes: Buffer): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** The manifest tells a copy that the user changed from one that is only older. */
function install(directory: string, force: boolean): void {
  const target = resolve(directory);
  if (isWithin(disk.realPath(RUNTIME_FOLDER), disk.realPath(target)))
    throw new InputError(`${directory} is the bundled runtime itself.`);
  const fresh = new Map(runtimeFiles().map((path) => [path, disk.read(join(RUNTIME_FOLDER, path))]));
  const installed = manifestEntries(readText(disk, join(target, RUNTIME_MANIFEST)) ?? "");
  const retired = [...installed.keys()].filter(
    (path) => !fresh.has(path) && isWithin(target, resolve(target, path)),
  );

  const changed = [...fresh.keys(), ...retired].filter((path) => {
    const present = disk.status(join(target, path)) && disk.read(join(target, path));
    return present && !fresh.get(path)?.equals(present) && sha256(present) !== installed.get(path);
  });
  if (changed[0] && !force) {
    const others = changed.length > 1 ? ` (and ${counted(changed.length - 1, "other file")})` : "";
    throw new InputError(
      `${join(directory, changed[0])}${others} is not as bashlint installed it; nothing was written. --force overwrites it.`,
    );
  }

  for (const [path, bytes] of fresh) {
    mkdirSync(dirname(join(target, path)), { recursive: true });
    replaceFile(join(target, path), bytes);
  }
  for (const path of retired) rmSync(join(target, path), { force: true });
  replaceFile(
    join(target, RUNTIME_MANIFEST),
    [...fresh].map(([path, bytes]) => `${sha256(bytes)}  ${path}\n`).join(""),
  );
}
