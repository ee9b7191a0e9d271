import { posix } from "node:path";
import { CLASS_FILE, declarations, SUBSTITUTION } from "../rules/ba-sh/classes.js";
import placeholder from "../rules/ba-sh/placeholder.js";
import propertyAccess from "../rules/ba-sh/property-access.js";
import { codeOf, commandPattern, fileWhere } from "./evidence.js";
import type { Evidence, Framework } from "./framework.js";
import { waiver } from "./waiver.js";

const EVALUATES = commandPattern(String.raw`(?:eval[ \t]|(?:source|\.)[ \t]+(?:<\(|/dev/stdin))`);
const DEFINES_FUNCTION = /^[ \t]*(?:function[ \t]+[\w.]+|[\w.]+[ \t]*\([ \t]*\)\s*\{)/m;
const SOURCES_HEADER = /^[ \t]*(?:source|\.)[ \t]+\S+\.h["']?[ \t]*(?:#.*)?$/m;
/** A method, even one that `eval` makes, or a call of a parent's constructor. */
const CLASS_CODE = /\w\.[\w${}]+[ \t]*\([ \t]*\)\s*\{|^[ \t]*function[ \t]+\w+\.|^\w+[ \t]+__\w+__[ \t]*$/m;
const NOT_BASH =
  /\0|^[ \t]*#[ \t]*(?:include[ \t]*[<"]|(?:define|ifn?def)[ \t]+[A-Z_]|pragma[ \t])|^[ \t]*(?:\/\*|\/\/|typedef[ \t])/m;

export const baSh: Framework = {
  name: "ba-sh",
  title: "ba.sh",
  detect(evidence) {
    const path = findHeader(evidence) ?? fileWhere(evidence, "has a ba.sh constructor", hasConstructor);
    return path && `${path} makes objects from a .class file`;
  },
  isShellFile(path, read) {
    const extension = posix.extname(path);
    if (![".h", ".class", ""].includes(extension)) return false;
    const text = read();
    if (NOT_BASH.test(text)) return false;
    if (SOURCES_HEADER.test(text)) return true;
    return extension === ".class" ? CLASS_CODE.test(text) : extension === ".h" && DEFINES_FUNCTION.test(text);
  },
  roleOf: (path) => (/\.(h|class)$/.test(path) ? "library" : undefined),
  waives: waiver({
    // A property's index, which is looked up through the property's name.
    SC2034: /^\s*local\s+\w+=\d+\s*(#.*)?$/,
    SC2283: /\w\.\w+[ \t]+=([ \t]|$)/,
    // A property takes arguments only to be set, and that happens under the object's name.
    SC2119: /\w\.\w/,
    SC2120: /\w\.\w/,
  }),
  settings: {
    "function-namespace": "off",
    "variable-namespace": "off",
    // A class file is run for each object, and inherits by calling its parent's constructor.
    "no-source-side-effects": "off",
  },
  idioms: {
    publicNames: [/^__\w+__\.[^_]/],
    extensions: [declarations],
  },
  rules: [placeholder, propertyAccess],
};

/** Only a header that has a class file's name, or shares its folder, is worth opening. */
function findHeader(evidence: Evidence): string | undefined {
  const classes = evidence.paths().filter((path) => path.endsWith(".class"));
  if (classes.length === 0) return undefined;
  const stems = new Set(classes.map((path) => posix.basename(path, ".class")));
  const folders = new Set(classes.map((path) => posix.dirname(path)));
  return evidence
    .paths()
    .filter(
      (path) =>
        path.endsWith(".h") && (stems.has(posix.basename(path, ".h")) || folders.has(posix.dirname(path))),
    )
    .find((path) => hasConstructor(evidence.readText(path) ?? "", true));
}

/** A header may leave the evaluating to a function of another file. */
function hasConstructor(text: string, isHeader = false): boolean {
  if (!text.includes(".class") || text.search(SUBSTITUTION) === -1) return false;
  const code = codeOf(text);
  const substitutes = code.search(SUBSTITUTION) !== -1 && code.search(CLASS_FILE) !== -1;
  return substitutes && DEFINES_FUNCTION.test(code) && (isHeader || EVALUATES.test(code));
}
