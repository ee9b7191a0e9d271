import { lstatSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { namesShell, readShebang } from "../analysis/tree/shebang.js";
import { Repository } from "../external/git.js";
import { findProgram } from "../external/find-program.js";
import { replaceFile } from "../fix/write.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { PACKAGE_ROOT } from "../source/installation.js";
import { ancestors, isWithin } from "../source/paths.js";
import { disk, readText } from "../source/tree.js";
import { decodeUtf8, encodeUtf8 } from "../source/utf8.js";
import { EXIT, tell } from "./terminal.js";

const BEGIN = "# >>> bashlint ('bashlint hook uninstall' removes this block)";
const END = "# <<< bashlint";
const BLOCK = /^# >>> bashlint\b[^]*?^# <<< bashlint\n/m;
const SHEBANG = "#!/bin/sh\n";

/** A hook that cannot take the block is moved here, and run from the new one. */
const MOVED = "pre-commit.before-bashlint";

const KNOWS_OWN_NAME = /\$\{?0|BASH_SOURCE|argv\[[01]\]|__file|PROGRAM_NAME/i;

export function hookCommand(action: string): number {
  const repository = new Repository(process.cwd(), "'bashlint hook'");
  const folder = repository.hooksFolder();
  const hook = join(folder, "pre-commit");
  const shown = relative(".", hook);
  try {
    if (action === "install") {
      install(hook, folder, repository);
      tell(`${shown} now runs 'bashlint --staged' before each commit.`);
      if (!isWithin(repository.root, folder) && !folder.includes("/.git/"))
        tell("That folder is outside this repository, so others may use the hook too.");
    } else {
      tell(
        uninstall(hook, folder)
          ? `Removed bashlint from ${shown}.`
          : `${shown} does not run bashlint; nothing was changed.`,
      );
    }
  } catch (error) {
    throw new InputError(`${shown}: cannot be changed: ${reasonOf(error)}`);
  }
  return EXIT.clean;
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** The hook's text, if it is a plain file: a link's target belongs to someone else. */
function textOf(hook: string): string | undefined {
  return lstatSync(hook, { throwIfNoEntry: false })?.isFile() ? decodeUtf8(disk.read(hook)) : undefined;
}

function install(hook: string, folder: string, repository: Repository): void {
  mkdirSync(folder, { recursive: true });
  const text = textOf(hook);
  const block = (): string => blockFor(repository.root, folder);
  if (text !== undefined && BLOCK.test(text))
    return replaceFile(hook, encodeUtf8(text.replace(BLOCK, block)));
  // The block goes first, since many hooks end in `exec` or `exit`.
  if (text?.includes("\n") && disk.status(hook)?.executable && namesShell(readShebang(text))) {
    return replaceFile(hook, encodeUtf8(text.replace("\n", () => `\n${block()}`)));
  }
  if (exists(hook)) {
    if (KNOWS_OWN_NAME.test(readText(disk, hook) ?? "")) {
      throw new Error(
        "it goes by its own name, so it cannot be moved aside; add 'bashlint --staged' to it yourself",
      );
    }
    if (exists(join(folder, MOVED))) throw new Error(`it would have to move to ${MOVED}, which exists`);
    renameSync(hook, join(folder, MOVED));
  }
  replaceFile(hook, SHEBANG + block(), 0o777);
}

function uninstall(hook: string, folder: string): boolean {
  const text = textOf(hook);
  if (text === undefined || !BLOCK.test(text)) return false;
  const rest = text.replace(BLOCK, "");
  const moved = join(folder, MOVED);
  if (rest !== SHEBANG) replaceFile(hook, encodeUtf8(rest));
  else if (exists(moved)) renameSync(moved, hook);
  else rmSync(hook);
  if (exists(moved)) tell(`${relative(".", moved)} was left, and no longer runs.`);
  return true;
}

function blockFor(root: string, folder: string): string {
  const quote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
  const found = ancestors(process.cwd())
    .filter((directory) => isWithin(root, directory))
    .map((directory) => join(directory, "node_modules/.bin/bashlint"))
    .find((path) => disk.status(path));
  const local = quote(`./${found ? relative(root, found) : "node_modules/.bin/bashlint"}`);
  const cli = quote(join(PACKAGE_ROOT, "dist/cli.cjs"));
  // A hooks folder in the work tree is shared with people who have other paths.
  const isShared = isWithin(root, folder) && !isWithin(join(root, ".git"), folder);
  const moved = `"$(dirname "$0")/${MOVED}"`;
  return [
    BEGIN,
    `if [ -x ${local} ]; then`,
    `  ${local} --staged || exit $?`,
    ...(isShared && (found ?? findProgram("bashlint"))
      ? []
      : [`elif [ -f ${cli} ]; then`, `  node ${cli} --staged || exit $?`]),
    "else",
    "  bashlint --staged || exit $?",
    "fi",
    ...(exists(join(folder, MOVED)) ? [`if [ -x ${moved} ]; then ${moved} "$@" || exit $?; fi`] : []),
    `${END}\n`,
  ].join("\n");
}
