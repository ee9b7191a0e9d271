import { memoize } from "../../analysis/memo.js";
import { namesOtherLanguage, namesShell, readShebang } from "../../analysis/tree/shebang.js";
import { decode, type Source } from "../../source/decode.js";
import { digest } from "../../source/hash.js";
import { errorCode, reasonOf } from "../../source/input-error.js";
import { headsOfMisnamed, type Tree } from "../../source/tree.js";
import { recall, type Table } from "../cache/table.js";
import { type Content, contentAt, type Contents } from "./contents.js";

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
  /** Read when it is asked for, and most runs ask for few. Empty where there is a `problem`. */
  readonly source: Source;
  /** Of `source.text`. */
  length: number;
  hash: string;
  /** The interpreter, if the shebang names one that is known not to be bash. */
  otherLanguage: string | undefined;
  /** Why it cannot be checked. */
  problem: string | undefined;
  /** An answer about its text, from an earlier run if there was one. */
  recall<Answer>(question: string, compute: (text: string) => Answer): Answer;
}

export function unreadableFile(path: string, absolutePath: string, problem: string): ProjectFile {
  return {
    path,
    absolutePath,
    lintable: true,
    executable: false,
    source: decode(Buffer.of()),
    length: 0,
    hash: "",
    otherLanguage: undefined,
    problem,
    recall: (_, compute) => compute(""),
  };
}

type Outline = [hash: string, length: number, otherLanguage?: string];

/** Decoding is quick, and a whole project's texts beside their bytes would be a tenth of all memory. */
const sourceOf = memoize((content: Content) => decode(content.read()), 32);

class ReadableFile implements ProjectFile {
  readonly path: string;
  readonly absolutePath: string;
  lintable = true;
  readonly executable: boolean;
  readonly length: number;
  readonly hash: string;
  readonly otherLanguage: string | undefined;
  readonly problem = undefined;
  readonly #content: Content;

  constructor(path: string, absolutePath: string, executable: boolean, content: Content, outline: Outline) {
    this.path = path;
    this.absolutePath = absolutePath;
    this.executable = executable;
    this.hash = outline[0];
    this.length = outline[1];
    this.otherLanguage = outline[2];
    this.#content = content;
  }

  get source(): Source {
    return sourceOf(this.#content);
  }

  recall<Answer>(question: string, compute: (text: string) => Answer): Answer {
    const { row } = this.#content;
    return (row.answerTo(question) as Answer | undefined) ?? row.learn(question, compute(this.source.text));
  }
}

const TOO_LARGE = "it is larger than the limit of 5 MiB";

export function loadFile(contents: Contents, path: string, absolutePath: string): ProjectFile {
  const { tree } = contents;
  const status = tree.status(absolutePath);
  // Reading a FIFO or a device could wait for ever.
  if (status && status.kind !== "file") return unreadableFile(path, absolutePath, "it is not a regular file");
  try {
    // The size of what has an id may be known only by reading it.
    if (status && !tree.idOf?.(absolutePath) && status.size > MAX_FILE_BYTES)
      return unreadableFile(path, absolutePath, TOO_LARGE);
    const content = contentAt(contents, absolutePath);
    const outline = recall(content.row, "outline", () => outlineOf(content.read()));
    if (typeof outline === "string") return unreadableFile(path, absolutePath, outline);
    return new ReadableFile(path, absolutePath, status?.executable ?? false, content, outline);
  } catch (error) {
    const broken = errorCode(error) === "ENOENT" && !path.includes("\ufffd");
    return unreadableFile(
      path,
      absolutePath,
      broken ? "it is a link that leads nowhere" : `it cannot be read (${reasonOf(error)})`,
    );
  }
}

/** What every run needs to know of a file, or why it cannot be checked. */
function outlineOf(bytes: Buffer): Outline | string {
  if (bytes.length > MAX_FILE_BYTES) return TOO_LARGE;
  const { text } = decode(bytes);
  if (text.includes("\0")) return "it holds binary data, with no 'exit' line before that";
  const shebang = readShebang(text);
  const outline: Outline = [digest(bytes), text.length];
  if (namesOtherLanguage(shebang)) outline[2] = shebang?.interpreter;
  return outline;
}

/** Documents, data and other languages: not worth opening to look for a shebang. */
const NEVER_SHELL =
  /\.(md|rst|adoc|html?|css|json|ya?ml|toml|xml|csv|lock|svg|png|jpe?g|gif|ico|pdf|woff2?|ttf|gz|zip|jar|[cm]?[jt]sx?|map|go|rs|java|cpp|o|pyc|patch|diff)$/;

export function isNeverShell(path: string): boolean {
  return NEVER_SHELL.test(path);
}

export function hasShellEnding(path: string): boolean {
  return /\.(sh|bash)$/.test(path);
}

/** Whether a file is shell by its name or its shebang. */
export function isShellFile(tree: Tree, absolutePath: string, table?: Table): boolean {
  if (hasShellEnding(absolutePath)) return true;
  if (isNeverShell(absolutePath)) return false;
  const status = tree.status(absolutePath);
  try {
    if (!status && absolutePath.includes("\ufffd"))
      return headsOfMisnamed(absolutePath, HEAD_BYTES).some(hasShellShebang);
    if (status?.kind !== "file") return false;
    const sniff = (): boolean => hasShellShebang(tree.read(absolutePath, HEAD_BYTES));
    const id = tree.idOf?.(absolutePath);
    return id !== undefined && table ? recall(table.row(id), "is shell", sniff) : sniff();
  } catch {
    // There is no telling what it is. An executable is likely enough to be a script to be reported.
    return status?.executable ?? false;
  }
}

const HEAD_BYTES = 256;

function hasShellShebang(bytes: Buffer): boolean {
  return namesShell(readShebang(decode(bytes.subarray(0, HEAD_BYTES)).text));
}
