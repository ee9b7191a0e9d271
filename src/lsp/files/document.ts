import { fileURLToPath } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { isShellFile } from "../../runner/discover/file-kind.js";
import { withoutLinks } from "../../runner/discover/targets.js";
import { textOf } from "../../runner/discover/text.js";
import { decode, encode, type Source } from "../../source/decode.js";
import { disk, type Tree } from "../../source/tree.js";
import { encodeUtf8 } from "../../source/utf8.js";

/** A shell file that is open in the editor, at one version. */
export interface Document {
  uri: string;
  version: number;
  /** The real path; undefined for a buffer that is no file, such as an untitled one. */
  path: string | undefined;
  text: string;
  /** What saving it would write. */
  bytes: Buffer;
  isSaved: boolean;
}

const SHELL_LANGUAGES = new Set(["shellscript", "sh", "bash", "bats", ""]);

/** Editors give zsh's files the language of every other shell's. */
const ZSH_FILE = /(\.zsh|\.zsh-theme|\/\.?z(shrc|shenv|profile|login|logout))$/;

export function pathOf(uri: string): string | undefined {
  try {
    return disk.realPath(withoutLinks(disk, fileURLToPath(uri)));
  } catch {
    return undefined;
  }
}

/** Undefined for another language. */
export function readDocument(document: TextDocument, saved: Tree): Document | undefined {
  const { uri, version, languageId } = document;
  const path = pathOf(uri);
  const isShell = SHELL_LANGUAGES.has(languageId) ? !ZSH_FILE.test(uri) : path && isShellFile(saved, path);
  if (!isShell) return undefined;
  const text = document.getText();
  const onDisk = path === undefined ? undefined : savedBytes(saved, path);
  const bytes = bytesOf(text, onDisk && textOf(onDisk).source);
  return { uri, version, path, text, bytes, isSaved: onDisk?.equals(bytes) ?? false };
}

function savedBytes(tree: Tree, path: string): Buffer | undefined {
  try {
    return tree.status(path)?.kind === "file" ? tree.read(path) : undefined;
  } catch {
    return undefined;
  }
}

/** An editor hides a file's encoding and byte-order mark, and writes them back. */
function bytesOf(text: string, saved: Source | undefined): Buffer {
  const plain = encodeUtf8(text);
  if (!saved || (saved.encoding === "utf-8" && !saved.byteOrderMark)) return plain;
  const source = decode(plain);
  const byteOrderMark = source.byteOrderMark || saved.byteOrderMark;
  return encode({ ...source, encoding: saved.encoding, byteOrderMark });
}
