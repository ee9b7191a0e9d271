import { namesShell, readShebang } from "../../analysis/shebang.js";
import { decode, type Source } from "../../source/decode.js";
import { digest } from "../../source/hash.js";
import { errorCode, reasonOf } from "../../source/input-error.js";
import type { Tree } from "../../source/tree.js";

export const MAX_FILE_BYTES = 5 * 2 ** 20;

/** What standard input is called when it is given no name. */
export const UNNAMED = "<stdin>";

export interface ProjectFile {
  /** From the project root. */
  path: string;
  absolutePath: string;
  /** False for a file that is only indexed: vendored, bundled, or imported from outside. */
  lintable: boolean;
  executable: boolean;
  /** Empty where there is a `problem`. */
  source: Source;
  hash: string;
  /** Why it cannot be checked. */
  problem: string | undefined;
}

export function unreadableFile(path: string, absolutePath: string, problem: string): ProjectFile {
  return {
    path,
    absolutePath,
    lintable: true,
    executable: false,
    source: decode(Buffer.of()),
    hash: "",
    problem,
  };
}

export function loadFile(tree: Tree, path: string, absolutePath: string): ProjectFile {
  const refuse = (problem: string): ProjectFile => unreadableFile(path, absolutePath, problem);
  const status = tree.status(absolutePath);
  // Reading a FIFO or a device could wait for ever.
  if (status && status.kind !== "file") return refuse("it is not a regular file");
  if (status && status.size > MAX_FILE_BYTES) return refuse("it is larger than the limit of 5 MiB");
  let bytes: Buffer;
  try {
    bytes = tree.read(absolutePath);
  } catch (error) {
    const broken = errorCode(error) === "ENOENT" && !path.includes("\ufffd");
    return refuse(broken ? "it is a link that leads nowhere" : `it cannot be read (${reasonOf(error)})`);
  }
  const source = decode(bytes);
  if (source.text.includes("\0")) return refuse("it holds binary data, with no 'exit' line before that");
  const executable = status?.executable ?? false;
  return { path, absolutePath, lintable: true, executable, source, hash: digest(bytes), problem: undefined };
}

/** Documents, data and other languages: not worth opening to look for a shebang. */
const NEVER_SHELL =
  /\.(md|rst|adoc|html?|css|json|ya?ml|toml|xml|csv|lock|svg|png|jpe?g|gif|ico|pdf|woff2?|ttf|gz|zip|jar|[cm]?[jt]sx?|map|go|rs|java|cpp|o|pyc|patch|diff)$/;

export function hasShellEnding(path: string): boolean {
  return /\.(sh|bash)$/.test(path);
}

/** Whether a file is shell by its name or its shebang. */
export function isShellFile(tree: Tree, absolutePath: string): boolean {
  if (hasShellEnding(absolutePath)) return true;
  if (NEVER_SHELL.test(absolutePath)) return false;
  const status = tree.status(absolutePath);
  if (status?.kind !== "file") return false;
  try {
    return namesShell(readShebang(decode(tree.read(absolutePath, 256).subarray(0, 256)).text));
  } catch {
    // There is no telling what it is. An executable is likely enough to be a script to be reported.
    return status.executable;
  }
}
