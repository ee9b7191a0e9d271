import { lstatSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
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

export function hookCommand(action: string, { fix }: { fix?: boolean }): number {
  if (fix && action !== "install") throw new InputError("--fix goes with 'hook install' only.");
  const repository = new Repository(process.cwd(), "'bashlint hook'");
  const { root } = repository;
  const gitFolder = repository.hooksFolder();
  const underHusky = isHuskys(gitFolder);
  const folder = underHusky ? dirname(gitFolder) : gitFolder;
  const hook = join(folder, "pre-commit");
  const shown = relative(".", hook);
  const flags = fix ? "--staged --fix" : "--staged";
  try {
    // A block in husky's generated hook would run beside this one, or outlast it.
    const wasInGenerated = underHusky && uninstall(gitFolder);
    if (action === "install") {
      install(folder, () => blockFor(root, folder, flags), underHusky);
      tell(`${shown} now runs 'bashlint ${flags}' before each commit.`);
      if (!isWithin(root, folder) && !folder.includes("/.git/"))
        tell("That folder is outside this repository, so others may use the hook too.");
      if (underHusky ? !exists(gitFolder) : exists(join(root, ".husky")) && basename(folder) !== ".husky")
        tell("husky is not set up in this checkout. Once it is, run this command again.");
    } else {
      tell(
        uninstall(folder) || wasInGenerated
          ? `Removed bashlint from ${shown}.`
          : `${shown} does not run bashlint; nothing was changed.`,
      );
    }
  } catch (error) {
    throw new InputError(`${shown}: cannot be changed: ${reasonOf(error)}`);
  }
  return EXIT.clean;
}

/** husky 9 points git at a folder that it writes anew on each install. That runs the hooks above it with `sh`. */
function isHuskys(folder: string): boolean {
  return basename(folder) === "_" && (exists(join(folder, "h")) || basename(dirname(folder)) === ".husky");
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** The hook's text, if it is a plain file: a link's target belongs to someone else. */
function textOf(hook: string): string | undefined {
  return lstatSync(hook, { throwIfNoEntry: false })?.isFile() ? decodeUtf8(disk.read(hook)) : undefined;
}

function install(folder: string, block: () => string, isRunBySh: boolean): void {
  mkdirSync(folder, { recursive: true });
  const hook = join(folder, "pre-commit");
  const text = textOf(hook);
  if (text !== undefined && BLOCK.test(text))
    return replaceFile(hook, encodeUtf8(text.replace(BLOCK, block)));
  // The block goes first, since many hooks end in `exec` or `exit`.
  if (text !== undefined && (isRunBySh || isShellProgram(hook, text)))
    return replaceFile(hook, encodeUtf8(text.replace(/^(#!.*\r?\n)?/, (shebang) => shebang + block())));
  if (exists(hook)) {
    if (isRunBySh) throw new Error("it is not a plain file; add 'bashlint --staged' to it yourself");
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

function isShellProgram(hook: string, text: string): boolean {
  return text.includes("\n") && disk.status(hook)?.executable === true && namesShell(readShebang(text));
}

function uninstall(folder: string): boolean {
  const hook = join(folder, "pre-commit");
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

function blockFor(root: string, folder: string, flags: string): string {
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
    `  ${local} ${flags} || exit $?`,
    ...(isShared && (found ?? findProgram("bashlint"))
      ? []
      : [`elif [ -f ${cli} ]; then`, `  node ${cli} ${flags} || exit $?`]),
    "else",
    `  bashlint ${flags} || exit $?`,
    "fi",
    ...(exists(join(folder, MOVED)) ? [`if [ -x ${moved} ]; then ${moved} "$@" || exit $?; fi`] : []),
    `${END}\n`,
  ].join("\n");
}
