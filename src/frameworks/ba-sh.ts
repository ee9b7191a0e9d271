import { posix } from "node:path";
import { CLASS_FILE, declarations, SUBSTITUTION } from "../rules/ba-sh/classes.js";
import placeholder from "../rules/ba-sh/placeholder.js";
import propertyAccess from "../rules/ba-sh/property-access.js";
import { codeOf, commandPattern } from "./evidence.js";
import type { Framework } from "./framework.js";
import { waiver } from "./waiver.js";

const EVALUATES = commandPattern(String.raw`(?:eval[ \t]|(?:source|\.)[ \t]+(?:<\(|/dev/stdin))`);
const DEFINES_FUNCTION = /^[ \t]*(?:function[ \t]+[\w.]+|[\w.]+[ \t]*\([ \t]*\)\s*\{)/m;
const SOURCES_HEADER = /^[ \t]*(?:source|\.)[ \t]+\S+\.h["']?[ \t]*(?:#.*)?$/m;
const INHERITS = /^\w+[ \t]+__\w+__[ \t]*$/m;
const NOT_BASH =
  /\0|^[ \t]*#[ \t]*(?:include[ \t]*[<"]|(?:define|ifn?def)[ \t]+[A-Z_]|pragma[ \t])|^[ \t]*(?:\/\*|\/\/|typedef[ \t])/m;

export const baSh: Framework = {
  name: "ba-sh",
  title: "ba.sh",
  detect(evidence) {
    const inline = evidence.shellFiles().find(({ text }) => hasConstructor(text))?.path;
    const paths = evidence.paths();
    const classes = new Set(
      paths.filter((path) => path.endsWith(".class")).map((path) => posix.basename(path, ".class")),
    );
    const isHeader = (path: string): boolean =>
      path.endsWith(".h") && classes.has(posix.basename(path, ".h"));
    const header = paths.find(
      (path) => isHeader(path) && hasConstructor(evidence.readText(path) ?? "", true),
    );
    const path = header ?? inline;
    return path && `${path} makes objects from a .class file`;
  },
  isShellFile(path, read) {
    const extension = posix.extname(path);
    if (![".h", ".class", ""].includes(extension)) return false;
    const text = read();
    if (NOT_BASH.test(text)) return false;
    return (
      SOURCES_HEADER.test(text) || (extension !== "" && (DEFINES_FUNCTION.test(text) || INHERITS.test(text)))
    );
  },
  roleOf: (path) => (/\.(h|class)$/.test(path) ? "library" : undefined),
  waives: waiver({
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

/** A header may leave the evaluating to a function of another file. */
function hasConstructor(text: string, isHeader = false): boolean {
  if (!text.includes(".class") || text.search(SUBSTITUTION) === -1) return false;
  const code = codeOf(text);
  const substitutes = code.search(SUBSTITUTION) !== -1 && code.search(CLASS_FILE) !== -1;
  return substitutes && DEFINES_FUNCTION.test(code) && (isHeader || EVALUATES.test(code));
}
