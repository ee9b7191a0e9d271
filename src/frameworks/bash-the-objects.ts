import type { ImportContext, Importer, ImportResult } from "../analysis/project/idioms.js";
import { declarations } from "../rules/bash-the-objects/classes.js";
import methodDefined from "../rules/bash-the-objects/method-defined.js";
import namedArgument from "../rules/bash-the-objects/named-argument.js";
import { commandPattern, fileWithCode, hasCode, sourcePattern } from "./evidence.js";
import type { Framework } from "./framework.js";
import {
  findModule,
  frameworkFiles,
  missingModule,
  moduleNames,
  names,
  PROVIDED,
  UNKNOWN,
} from "./modules.js";

const SUFFIX = ".class.sh";
const SOURCES_LIBRARY = sourcePattern(String.raw`oop\.lib\.sh`);
const DECLARES_MEMBERS = /^[ \t]*class[ \t]+\w+\s+(?:public|subclass|inst|static|const)[ \t]/m;
const CLASS_LOADERS = names("import new subclass");
const FIELD_KINDS = names("inst static const");

export const bashTheObjects: Framework = {
  name: "bash-the-objects",
  title: "bashTheObjects",
  detect(evidence) {
    const user = fileWithCode(evidence, "oop.lib.sh", SOURCES_LIBRARY);
    if (user) return `${user} sources oop.lib.sh`;
    const file = evidence
      .shellFilesAt((path) => path.endsWith(SUFFIX))
      .find(({ text }) => hasCode(text, DECLARES_MEMBERS));
    return file && `${file.path} declares a class`;
  },
  roleOf: (path) => (path.endsWith(SUFFIX) ? "library" : undefined),
  // A method is named after its class, and a class need not be named after its file.
  settings: { "function-namespace": "off", "variable-namespace": "off" },
  idioms: {
    providedFunctions: names(`class subclass public inst static const new import destroy typeof kindof
      implements classhas set_instance return_instance print println ttyout assert debug breakpoint`),
    providedVariables: names("value all vars varname SELF CLASS CLASSPATH"),
    implicitVariables: names("DEBUG CLASSPATH"),
    topLevelCommands: names("class public"),
    importers: [
      ...[...CLASS_LOADERS, ...FIELD_KINDS].map((command): Importer => ({
        command,
        loadsEach: false,
        resolve: resolveClass,
      })),
      frameworkFiles(/(^|\/)(oop|debug)\.lib\.sh$/),
    ],
    extensions: [declarations],
  },
  rules: [methodDefined, namedArgument],
};

/** A field's type is a class too, unless it is one of the plain kinds. */
function resolveClass(name: string, context: ImportContext): ImportResult {
  if (/^(var|Array|Hash)$/.test(name)) return PROVIDED;
  if (!/^\w+$/.test(name)) return UNKNOWN;
  const textOf = (path: string): string => context.host.readText(path) ?? "";
  const declaration = commandPattern(String.raw`class[ \t]+["']?${name}\b`);
  if (hasCode(textOf(context.from), declaration)) return PROVIDED;
  const found = findModule(name + SUFFIX, context);
  if (found) return found;
  const isElsewhere = (text: string): boolean =>
    hasCode(text, declaration) || /\bCLASSPATH=["']?[/~]/.test(text);
  if (context.paths.some((path) => !path.endsWith(SUFFIX) && isElsewhere(textOf(path)))) return UNKNOWN;
  return missingModule(`There is no '${name}${SUFFIX}'.`, name, moduleNames(context.paths, SUFFIX));
}
