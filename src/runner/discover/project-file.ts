import { isBats, namesOtherLanguage, readShebang } from "../../analysis/tree/shebang.js";
import { errorCode, reasonOf } from "../../source/input-error.js";
import type { Tree } from "../../source/tree.js";
import { type Text, textOf } from "./text.js";

export const MAX_FILE_BYTES = 5 * 2 ** 20;

/** What standard input is called when it is given no name. */
export const UNNAMED = "<stdin>";

/** Its text is empty where there is a `problem`. */
export interface ProjectFile extends Text {
  /** From the project root. */
  path: string;
  absolutePath: string;
  /** False for a file that is only indexed: vendored, bundled, a Bats test that was not asked for, or imported from outside. */
  lintable: boolean;
  executable: boolean;
  /** The interpreter, if the shebang names one that is known not to be bash. */
  otherLanguage: string | undefined;
  /** Why it cannot be checked. */
  problem: string | undefined;
}

const NO_TEXT = textOf(Buffer.of());

export function unreadableFile(path: string, absolutePath: string, problem: string): ProjectFile {
  return {
    ...NO_TEXT,
    path,
    absolutePath,
    lintable: true,
    executable: false,
    otherLanguage: undefined,
    problem,
  };
}

export function loadFile(tree: Tree, path: string, absolutePath: string): ProjectFile {
  const refuse = (problem: string): ProjectFile => unreadableFile(path, absolutePath, problem);
  const status = tree.status(absolutePath);
  // Reading a FIFO or a device could wait for ever.
  if (status && status.kind !== "file") return refuse("it is not a regular file");
  try {
    if (status && status.size > MAX_FILE_BYTES) return refuse("it is larger than the limit of 5 MiB");
    const text = textOf(tree.read(absolutePath));
    if (text.recall("is binary", (code) => code.includes("\0")))
      return refuse("it holds binary data, with no 'exit' line before that");
    const shebang = text.recall("shebang", readShebang);
    const otherLanguage = namesOtherLanguage(shebang) ? shebang?.interpreter : undefined;
    const executable = status?.executable ?? false;
    const { source, hash, recall } = text;
    return {
      source,
      hash,
      recall,
      path,
      absolutePath,
      lintable: true,
      executable,
      otherLanguage,
      problem: undefined,
    };
  } catch (error) {
    const isBroken = errorCode(error) === "ENOENT" && !path.includes("\ufffd");
    return refuse(isBroken ? "it is a link that leads nowhere" : `it cannot be read (${reasonOf(error)})`);
  }
}

export function isBatsFile(file: ProjectFile): boolean {
  return isBats(file.path, file.recall("shebang", readShebang));
}
