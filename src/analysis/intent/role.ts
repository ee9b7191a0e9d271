import type { Script, SimpleCommand } from "../../syntax/nodes.js";
import { traverse } from "../../syntax/walk.js";
import { commandName, soleCommand } from "../tree/commands.js";
import type { Idioms } from "../project/idioms.js";
import { isNamedForSettings, isStartUpFile } from "./paths.js";
import { isBats, type Shebang } from "../tree/shebang.js";
import { type LoadEffect, loadEffects } from "./load-effects.js";
import { type Role, ROLES, type Use } from "../tree/roles.js";
import { soleExpansion } from "../tree/words.js";

/** `reason` is a clause that can follow "because". */
export interface RoleDecision {
  role: Role;
  reason: string;
}

const TEST_FOLDERS = new Set(["test", "tests", "spec"]);
const LIBRARY_FOLDERS = new Set(["lib", "libs", "modules"]);
const TEST_NAME = /^tests?[-_].*\.(ba)?sh$|(^|[-_.])tests?\.(ba)?sh$/;

/** The role by a file's name and shape, and where the project's use of the file would give it another. */
export interface InferredRole extends RoleDecision {
  byUse?: Partial<Record<Use, RoleDecision>>;
}

interface Shape {
  path: string;
  script: Script;
  shebang: Shebang | undefined;
  executable: boolean;
  functions: string[];
  effects: LoadEffect[];
}

const SOURCED: RoleDecision = { role: "library", reason: "the project sources it, and does not run it" };
const RUN: RoleDecision = { role: "script", reason: "the project runs it" };

export function inferRole(
  path: string,
  script: Script,
  shebang: Shebang | undefined,
  idioms: Idioms,
  executable = false,
): InferredRole {
  const declared = declaredRole(script);
  if (declared) return { role: declared, reason: `it says "# bashlint role=${declared}"` };
  if (isBats(path, shebang)) return { role: "test", reason: "it is a Bats file" };
  if (isStartUpFile(path)) return { role: "script", reason: "it is a shell's start-up file" };
  const byPath = roleFromPath(path);
  if (byPath.role === "test" && testFolderOf(path)) return byPath;

  const shape = {
    path,
    script,
    shebang,
    executable,
    functions: functionNames(script),
    effects: loadEffects(script, idioms),
  };
  const decision = byPath.role === "test" ? byPath : roleFromShape(shape, byPath);
  if (decision.role !== "library")
    return isLibraryIfSourced(shape, decision.role) ? { ...decision, byUse: { sourced: SOURCED } } : decision;
  return shape.effects.every(isAllowedInLibrary) ? decision : { ...decision, byUse: { run: RUN } };
}

/** A file that is sourced can still be a program, a test, a list of settings, or a stretch of the script that loads it. */
function isLibraryIfSourced({ path, executable, functions, effects }: Shape, role: Role): boolean {
  if (role === "test" && (functions.length === 0 || functions.some(isNamedAsTest))) return false;
  if (effects.every(isAllowedInLibrary) && !effects.some(({ onlyWhenRun }) => onlyWhenRun))
    return (
      functions.length > 0 || !(isNamedForSettings(path) || effects.some(({ kind }) => kind === "option"))
    );
  const handsOver = effects.some(({ command }) => isEntryPoint(command));
  return functions.length > 0 && role !== "test" && !executable && !handsOver;
}

function roleFromShape(shape: Shape, byPath: RoleDecision): RoleDecision {
  const { path, script, shebang, functions, effects } = shape;
  if (functions.length === 0) return { role: "script", reason: "it defines no function" };
  const entry = effects.filter(({ command }) => isEntryPoint(command));
  const always = entry.find(({ onlyWhenRun }) => !onlyWhenRun);
  if (always) return scriptBecauseOf(always);
  if (isMostlyCommands(shape))
    return { role: "script", reason: "it is executable, and mostly runs commands" };
  if (byPath.role === "library" && !(shebang && isEvidentProgram(path, script, effects))) return byPath;
  if (!shebang) return { role: "library", reason: "it defines functions and has no shebang" };
  // A main guard in a file that is otherwise a program only makes that program testable.
  if (entry[0]) return scriptBecauseOf(entry[0]);
  if (endsInRunner(shape)) return { role: "script", reason: "it ends by sourcing what runs its functions" };
  if (effects.every(isAllowedInLibrary)) {
    return { role: "library", reason: "its top level only defines, assigns and imports" };
  }
  return { role: "script", reason: "it has a shebang and runs commands at its top level" };
}

/** Its few functions serve a long run of commands, wherever it is kept. */
function isMostlyCommands({ executable, functions, effects }: Shape): boolean {
  const commands = effects.filter((effect) => !isAllowedInLibrary(effect)).length;
  return executable && commands >= Math.max(10, 3 * functions.length);
}

/** As `. shunit2` below the tests. */
function endsInRunner({ script, executable, functions }: Shape): boolean {
  const last = commandName(soleCommand(script.body.statements.at(-1)));
  return (last === "." || last === "source") && (executable || functions.some(isNamedAsTest));
}

function isNamedAsTest(name: string): boolean {
  return /^(test|it_)|_test$/.test(name);
}

function testFolderOf(path: string): string | undefined {
  return path
    .split("/")
    .slice(0, -1)
    .find((folder) => TEST_FOLDERS.has(folder));
}

/** The best guess for a file whose text cannot be read. */
export function roleFromPath(path: string): RoleDecision {
  const folders = path.split("/");
  const name = folders.pop() ?? "";
  const testFolder = testFolderOf(path);
  if (testFolder) return { role: "test", reason: `it sits under ${testFolder}/` };
  if (TEST_NAME.test(name)) return { role: "test", reason: "it is named like a test" };
  // An installed tree keeps whole programs below usr/lib.
  const isInstalled = /(^|\/)usr\/(local\/)?lib\//.test(path);
  const libraryFolder = isInstalled ? undefined : folders.find((folder) => LIBRARY_FOLDERS.has(folder));
  if (libraryFolder) return { role: "library", reason: `it sits under ${libraryFolder}/` };
  return { role: "script", reason: "its path marks it as neither a library nor a test" };
}

function declaredRole(script: Script): Role | undefined {
  for (const { text } of script.comments) {
    const name = /^#\s*bashlint\s+role=(\w+)/.exec(text)?.[1];
    const role = ROLES.find((known) => known === name);
    if (role) return role;
  }
  return undefined;
}

/** It is named like a command, runs commands, and finds its own folder through `$0`, which works only when it is run. */
function isEvidentProgram(path: string, script: Script, effects: LoadEffect[]): boolean {
  if (/\.[^/]*$/.test(path) || effects.every(isAllowedInLibrary)) return false;
  return script.body.statements.some((statement) => {
    const command = soleCommand(statement);
    if (command?.type !== "SimpleCommand") return false;
    return /\bdirname (-- )?"?\$(0|\{0\})|\$\{0%\/\*\}/.test(script.text.slice(command.start, command.end));
  });
}

function functionNames(script: Script): string[] {
  const names: string[] = [];
  traverse(script, (node) => {
    if (node.type === "FunctionDefinition") names.push(node.name.text);
    return node.type !== "FunctionDefinition" && node.type !== "SimpleCommand";
  });
  return names;
}

/** `main`, `app::main`, a command named after `$1`, or any that is handed the file's own arguments. */
function isEntryPoint(command: SimpleCommand): boolean {
  if (/(^|::|[_.])main$/.test(commandName(command) ?? "")) return true;
  if (/\$\{?1\b/.test(command.words[0]?.text ?? "")) return true;
  return command.words.some((word) => {
    const expansion = soleExpansion(word);
    if (!expansion || expansion.prefix) return false;
    return ["@", "*"].includes(expansion.name) || /^"?\$@"?$/.test(expansion.operand?.text ?? "");
  });
}

function scriptBecauseOf({ command }: LoadEffect): RoleDecision {
  const name = commandName(command);
  return { role: "script", reason: `it hands over to ${name ? `'${name}'` : "an entry point"}` };
}

function isAllowedInLibrary({ kind, onlyWhenRun, refusing }: LoadEffect): boolean {
  return onlyWhenRun || refusing || kind === "option" || kind === "probe";
}
