import { delimiter, resolve } from "node:path";
import { disk } from "../source/tree.js";

/** The absolute path of a program on PATH. Relative entries are passed over: they would find the linted project's files. */
export function findProgram(name: string): string | undefined {
  const folders = name.startsWith("/") ? ["/"] : (process.env.PATH ?? "").split(delimiter);
  return folders
    .filter((folder) => folder.startsWith("/"))
    .map((folder) => resolve(folder, name))
    .find((path) => {
      const status = disk.status(path);
      return status?.kind === "file" && status.executable;
    });
}
