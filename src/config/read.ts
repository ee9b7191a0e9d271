import { basename, extname } from "node:path";
import { defaultLoaders } from "cosmiconfig";
import stripJsonComments from "strip-json-comments";
import { decode } from "../source/decode.js";
import { digest } from "../source/hash.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { disk, type Tree } from "../source/tree.js";
import { importAnew } from "./plugins.js";

/**
 * The value that a configuration file holds. cosmiconfig's loaders get text that is decoded already:
 * its own reading knows only UTF-8 on disk, not UTF-16 or git's index.
 */
export async function readConfig(tree: Tree, path: string, shownAs: string): Promise<unknown> {
  try {
    if (tree.status(path)?.kind === "other") throw new Error("it is not a regular file");
    const bytes = tree.read(path);
    const { text } = decode(bytes);
    const extension = extname(path);
    if (extension === ".js" || extension === ".mjs" || extension === ".cjs") {
      if (!disk.read(path).equals(bytes))
        throw new Error("it is code, which runs from the work tree, and it has unstaged edits");
      return (await importAnew(path, digest(bytes))).default;
    }
    // JSON is YAML, apart from its comments and tabs.
    const json = stripJsonComments(text).trim();
    const isJson = json === "" || json.startsWith("{");
    const value: unknown = await (isJson ? parseBraces(path, text) : defaultLoaders[".yaml"](path, text));
    return basename(path) === "package.json"
      ? (value as { bashlint?: unknown } | undefined)?.bashlint
      : value;
  } catch (error) {
    throw new InputError(`${shownAs}: cannot be read: ${yamlReason(error) ?? reasonOf(error)}`);
  }
}

function parseBraces(path: string, text: string): unknown {
  const json = stripJsonComments(text, { trailingCommas: true });
  try {
    return JSON.parse(json);
  } catch {
    // YAML can start with a brace too, and there `vendor/*` opens no comment.
    const hasComments = /(^|\s)\/[/*]/.test(text);
    return defaultLoaders[".yaml"](path, hasComments ? json : text);
  }
}

function yamlReason(error: unknown): string | undefined {
  const { reason, mark } = (error ?? {}) as { reason?: string; mark?: { line: number } };
  return reason && mark ? `${reason}, on line ${mark.line + 1}` : reason;
}
