import type { Extension, ImportContext, ImportResult } from "../analysis/project/idioms.js";
import { isInNamespace } from "../analysis/project/namespaces.js";
import { readShebang } from "../analysis/tree/shebang.js";
import taskEntry from "../rules/bang/task-entry.js";
import tryBlock from "../rules/bang/try-block.js";
import { variablesReadByName } from "./by-name.js";
import { commandPattern, fileWhere, fileWithCode } from "./evidence.js";
import type { Evidence, Framework } from "./framework.js";
import { findModule, missingModule, moduleNames, names, PROVIDED, UNKNOWN } from "./modules.js";
import { waiver } from "./waiver.js";

const REQUIRES = commandPattern(String.raw`b\.module\.require[ \t]`);
const DEFINES_TASK = commandPattern(String.raw`(?:function[ \t]+)?btask\.[\w.-]+\.run\b`);
const SHEBANG = /^#!.*\bbang\b/;
const HELPERS = names("in_array? key_exists? is_function? is_module? escape_arg sanitize_arg print_e");
const CORE = names(`set get is_set? unset abort raise raised_message try.do try.end catch finally
  resolve_path preload depends_on`);

const MODULES = new Map([
  ["module", names("require append_lookup_dir prepend_lookup_dir resolve_path exists?")],
  [
    "opt",
    names(`reset add_opt add_flag add_alias aliases_for required_args has_flag? get_opt show_usage init
      check_required_args alias2opt is_opt? is_flag? is_required?`),
  ],
  ["path", names("expand dir? file? block? readable? writable? executable? older? newer? matching")],
  ["str", names("replace replace_all part trim")],
  ["task", names("add run exists?")],
  [
    "unittest",
    names(`add_test_case assert_success assert_error assert_equal assert_raise double.do double.undo
      double.undo_all find_test_cases run_successfuly?`),
  ],
]);

const READERS = [
  ...names("in_array? key_exists?").map((command) => ({ command, position: 2 })),
  ...names("b.str.replace* b.str.part").map((command) => ({ command, position: 1 })),
];

/** Bang loads the modules/ and tasks/ beside a program before it runs it. */
const siblings: Extension<never> = {
  key: "bang",
  extract: () => undefined,
  link(_, files) {
    const candidates = files.flatMap(({ path, role }) => {
      const match = role === "test" ? null : /^(.*\/)?(?:modules|tasks)\/[^/]+\.sh$/.exec(path);
      return match ? [{ path, program: match[1] ?? "" }] : [];
    });
    // With several programs in one project, what each of them loads is not loaded for all.
    const isOneProgram = new Set(candidates.map(({ program }) => program)).size === 1;
    const loaded = candidates.filter(({ program }) => isOneProgram || program === "");
    return { preloadedFiles: loaded.map(({ path }) => path) };
  },
};

const waivesIdiom = waiver({
  SC1008: SHEBANG,
  SC2096: SHEBANG,
  // A predicate's `?` makes its name look like a glob.
  SC2211: commandPattern(String.raw`(?:![ \t]+|(?:while|until|elif)[ \t]+)?[\w.]+\?(?![^\s;&|)])`),
});

export const bang: Framework = {
  name: "bang",
  title: "Bang",
  detect(evidence) {
    const program = findProgram(evidence);
    if (program) return `${program} is run by 'bang run'`;
    const user = fileWithCode(evidence, "b.module.require", REQUIRES);
    if (user) return `${user} calls b.module.require`;
    const task = fileWithCode(evidence, "btask.", DEFINES_TASK);
    return task && `${task} has a Bang task`;
  },
  isShellFile: (path, text) => !/\.[^/]*$/.test(path) && isProgram(text()),
  waives: (rule, line, text, path) =>
    rule === "function-namespace" ? isNamedAfterModule(line, path) : waivesIdiom(rule, line, text, path),
  settings: {
    // Bang sources tests, tasks and modules, so none of them has a shebang.
    "shellcheck/SC2148": "off",
    "function-namespace": ["error", { separator: ".", allow: ["b.*", "btask.*", "_*", ...HELPERS] }],
    "variable-namespace": ["warn", { allow: ["_BANG_*"] }],
    "no-private-access": ["warn", { allow: ["b._*"] }],
  },
  idioms: {
    providedFunctions: [
      ...HELPERS,
      ...CORE.map((name) => `b.${name}`),
      ...[...MODULES].flatMap(([module, functions]) => functions.map((name) => `b.${module}.${name}`)),
    ],
    providedVariables: ["_BANG_*"],
    implicitFunctions: names("btask.*.run b.test.* b.unittest.setup b.unittest.teardown"),
    privateNames: [/\._[^.]*$/],
    topLevelCommands: names("b.task.add b.module.append_lookup_dir b.module.prepend_lookup_dir"),
    importers: [{ command: "b.module.require", loadsEach: false, resolve: resolveModule }],
    callbacks: [
      ...names("b.try.do b.finally b.unittest.assert_raise").map((command) => ({ command, position: 1 })),
      { command: "b.catch", position: 2 },
    ],
    extensions: [siblings, variablesReadByName("bang/by-name", READERS)],
  },
  rules: [taskEntry, tryBlock],
};

/** A module may end its namespace with `_` in place of the dot: `greeter_says` in modules/greeter.sh. */
function isNamedAfterModule(line: string, path: string): boolean {
  const name = /^\s*(?:function\s+)?([^\s(){]+)/.exec(line)?.[1] ?? "";
  return isInNamespace(name, path, { separator: "_", prefix: undefined });
}

function isProgram(text: string): boolean {
  return text.startsWith("#!") && readShebang(text)?.interpreter === "bang";
}

/** A program that `bang new` makes has no extension, so it is not among the shell files. */
function findProgram(evidence: Evidence): string | undefined {
  const found = fileWhere(evidence, "is a Bang program", isProgram);
  if (found) return found;
  const homes = new Set(
    evidence.paths().map((path) => /^(.*\/|)(?:tasks|modules)\/[^/]+\.sh$/.exec(path)?.[1]),
  );
  if (!evidence.hasShellFiles || ["tasks", "modules"].some((name) => evidence.kindOf(name))) homes.add("");
  const isAtHome = (path: string): boolean => {
    const folder = /^(.*\/|)[^./]+$/.exec(path)?.[1];
    return folder !== undefined && homes.has(folder.replace(/(?<=^|\/)bin\/$/, ""));
  };
  return evidence.paths().find((path) => isAtHome(path) && isProgram(evidence.readText(path) ?? ""));
}

function resolveModule(name: string, context: ImportContext): ImportResult {
  const own = findModule(`modules/${name}.sh`, context);
  if (own) return own;
  if (MODULES.has(name)) return PROVIDED;
  const looksElsewhere = context.paths.some((path) =>
    /^[ \t]*b\.module\.(ap|pre)pend_lookup_dir[ \t]+[^\s(]/m.test(context.host.readText(path) ?? ""),
  );
  if (looksElsewhere) return findModule(`${name}.sh`, context) ?? UNKNOWN;
  const modules = context.paths.filter((path) => /(^|\/)modules\//.test(path));
  const known = [...MODULES.keys(), ...moduleNames(modules, ".sh")];
  return missingModule(`There is no 'modules/${name}.sh', here or in Bang.`, name, known);
}
