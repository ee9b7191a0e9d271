import { join } from "node:path";
import { ancestors } from "../source/paths.js";
import { disk } from "../source/tree.js";

export function gitRootOf(directory: string): string | undefined {
  return ancestors(directory).find((folder) => disk.status(join(folder, ".git")));
}
