import { basename } from "node:path";
import { defaultLoaders } from "cosmiconfig";
import stripJsonComments from "strip-json-comments";
import { decode } from "../source/decode.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { disk, type Tree } from "../source/tree.js";
import { isCode, runConfig, type Trust } from "./code.js";

/** The values in a configuration file, unchecked. cosmiconfig's loaders get text from the tree, decoded already. */
export async function readConfig(tree: Tree, path: string, shownAs: string, trust: Trust): Promise<unknown> {
  try {
    if (tree.status(path)?.kind === "other") throw new Error("it is not a regular file");
    const bytes = tree.read(path);
    if (!isCode(path)) return parseData(path, decode(bytes).text);
    if (!disk.read(path).equals(bytes))
      throw new Error("it is code, which runs from the work tree, and it has unstaged edits");
    return await runConfig(path, bytes, trust);
  } catch (error) {
    throw new InputError(`${shownAs}: cannot be read: ${reasonOf(error)}`);
  }
}

function parseData(path: string, text: string): unknown {
  // JSON is YAML, apart from its comments and tabs.
  const json = stripJsonComments(text).trim();
  const value = json === "" || json.startsWith("{") ? parseBraces(path, text) : parseYaml(path, text);
  return basename(path) === "package.json" ? (value as { bashlint?: unknown } | undefined)?.bashlint : value;
}

function parseBraces(path: string, text: string): unknown {
  const json = stripJsonComments(text, { trailingCommas: true });
  try {
    return JSON.parse(json);
  } catch {
    // YAML can start with a brace too, and there `vendor/*` opens no comment.
    const hasComments = /(^|\s)\/[/*]/.test(text);
    return parseYaml(path, hasComments ? json : text);
  }
}

/** A value that starts as an alias or a tag does, or that goes on after its closing bracket. */
const BARE_GLOB = /(?:^\s*-\s|:\s|[[,])\s*([*!][^\s,\]]*|(?:\{[^\s{}]*\}|\[[^\s[\]]*\])[^\s,\]}]+)/;

function parseYaml(path: string, text: string): unknown {
  try {
    return defaultLoaders[".yaml"](path, text);
  } catch (error) {
    const { reason, mark } = error as { reason?: string; mark?: { line: number } };
    if (!reason || !mark) throw reason ? new Error(reason) : error;
    const lines = text.split("\n");
    // The parser objects to a tag only once it has looked for the value after it.
    const line = reason.includes("tag")
      ? lines.findLastIndex((other, index) => index <= mark.line && /[\s[,]!/.test(other))
      : mark.line;
    const glob = BARE_GLOB.exec(lines[line]?.slice(0, 1000) ?? "")?.[1];
    const message = glob
      ? `${reason}, on line ${line + 1}. In YAML, a glob that starts with '${glob[0]}' needs quotes.`
      : `${reason}, on line ${mark.line + 1}`;
    throw new Error(message, { cause: error });
  }
}
