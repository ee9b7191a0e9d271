import type { ParsedFile } from "../tree/file.js";
import { headerComments } from "../tree/header.js";

const OPENING_LINES = 6;

const SAYS_TEMPLATE =
  /^#+\s*((\w+ )?template\.?$|(an? )?template for\b|this (\w+ )?is an? (\w+ )?template\b)/i;

/** Whether the file is there to be copied or filled in, and is not itself run or loaded. */
export function isTemplate(file: ParsedFile): boolean {
  if (/\.(template|tmpl|tpl|in)(\.(ba)?sh)?$/.test(file.path)) return true;
  return headerComments(file)
    .slice(0, OPENING_LINES)
    .some(({ text }) => SAYS_TEMPLATE.test(text.trimEnd()));
}

/** Whether a line of a build's input still has to be filled in, as a call of an m4 macro does. */
export function awaitsBuild(path: string, line: string): boolean {
  return path.endsWith(".in") && /^\s*\w+\([^)]/.test(line);
}
