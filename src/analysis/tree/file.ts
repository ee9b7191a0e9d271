import type { Lines } from "../../source/lines.js";
import type { Script } from "../../syntax/nodes.js";
import type { Idioms } from "../project/idioms.js";
import type { Role } from "./roles.js";
import type { Shebang } from "./shebang.js";

/** A file in the file phase: all that is known of it without looking at any other. */
export interface ParsedFile {
  /** From the project root, with `/`. */
  path: string;
  text: string;
  lines: Lines;
  script: Script;
  shebang: Shebang | undefined;
  executable: boolean;
  role: Role;
  idioms: Idioms;
}
