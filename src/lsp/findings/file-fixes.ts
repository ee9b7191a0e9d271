// The fixes that no edit of text can make: to a file's mode and to its encoding.

import { writeAll } from "../../fix/write.js";
import { decode, encode, savedPlainly } from "../../source/decode.js";
import { InputError } from "../../source/input-error.js";
import { disk } from "../../source/tree.js";
import type { Document } from "../files/document.js";

export const FIX_FILE = "bashlint.fixFile";

export const FILE_FIX_TITLES = {
  "make-executable": "Make the file executable",
  reencode: "Save the file as plain UTF-8 with LF line ends",
};

export function fixFile(document: Document | undefined, action: unknown): void {
  if (action !== "reencode" && action !== "make-executable") throw new InputError("there is no such fix.");
  const path = document?.path;
  const status = path === undefined ? undefined : disk.status(path);
  if (path === undefined || !status || (action === "reencode" && !document?.isSaved))
    throw new InputError("this fix is to the file on disk, so save it first.");
  const before = { bytes: disk.read(path), executable: status.executable };
  const after =
    action === "reencode"
      ? { ...before, bytes: encode(savedPlainly(decode(before.bytes))) }
      : { ...before, executable: true };
  const problem = writeAll([{ path, before, after }]);
  if (problem) throw new InputError(`did not fix ${path}: ${problem.reason}.`);
}
