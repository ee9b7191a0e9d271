import { basename } from "node:path";
import stripJsonComments from "strip-json-comments";
import { decode } from "../source/decode.js";
import { digest } from "../source/hash.js";
import { InputError, reasonOf } from "../source/input-error.js";
import { disk, type Tree } from "../source/tree.js";
import { isPreset } from "./levels.js";
import { type ConfigMemory, recallChecked } from "./memory.js";
import type { ConfigFile } from "./schema.js";

/** The checked values of a configuration file. */
export async function readConfig(
  tree: Tree,
  path: string,
  shownAs: string,
  memory: ConfigMemory,
): Promise<ConfigFile> {
  const attempt = async <Value>(read: () => Value | Promise<Value>): Promise<Value> => {
    try {
      return await read();
    } catch (error) {
      throw new InputError(`${shownAs}: cannot be read: ${yamlReason(error) ?? reasonOf(error)}`);
    }
  };
  const bytes = await attempt(() => {
    if (tree.status(path)?.kind === "other") throw new Error("it is not a regular file");
    return tree.read(path);
  });
  const checked = async (read: typeof parseData): Promise<ConfigFile> => {
    const { validateConfig } = await import("./validate.js");
    return validateConfig(await attempt(() => read(path, bytes)), shownAs);
  };
  if (/\.[cm]?js$/.test(path)) return checked(runCode);
  const inputs = ["file", basename(path), digest(bytes)];
  return recallChecked(memory, inputs, () => checked(parseData), leadsToNoCode);
}

/** A cache may lie inside the checkout that is being linted, so it must never be what names code to run. */
function leadsToNoCode({ plugins, shellcheck, extends: parents = [] }: ConfigFile): boolean {
  return plugins === undefined && shellcheck?.path === undefined && [parents].flat().every(isPreset);
}

async function runCode(path: string, bytes: Buffer): Promise<unknown> {
  if (!disk.read(path).equals(bytes))
    throw new Error("it is code, which runs from the work tree, and it has unstaged edits");
  const { importAnew } = await import("./plugins.js");
  return (await importAnew(path, digest(bytes))).default;
}

async function parseData(path: string, bytes: Buffer): Promise<unknown> {
  const { text } = decode(bytes);
  // JSON is YAML, apart from its comments and tabs.
  const json = stripJsonComments(text).trim();
  const isJson = json === "" || json.startsWith("{");
  const value = await (isJson ? parseBraces(path, text) : parseYaml(path, text));
  return basename(path) === "package.json" ? (value as { bashlint?: unknown } | undefined)?.bashlint : value;
}

async function parseYaml(path: string, text: string): Promise<unknown> {
  return (await import("./yaml.js")).parseYaml(path, text);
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

function yamlReason(error: unknown): string | undefined {
  const { reason, mark } = (error ?? {}) as { reason?: string; mark?: { line: number } };
  return reason && mark ? `${reason}, on line ${mark.line + 1}` : reason;
}
