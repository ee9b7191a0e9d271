import { nameWords } from "./names.js";

// What a command is taken to do, going by its name alone.

/** It may run its arguments, as in `quietly cd "$dir"` and `sudo mktemp`. */
export function isNamedToWrap(name: string): boolean {
  return /^_*(catch|muzzle|execute|quiet|silent|(run|try|sudo|env)$)/.test(name);
}

/** How projects name a wrapper of `source`. With `_`, as in `db_import`, it may as well load data. */
export function isNamedToImport(name: string): boolean {
  return /(^|\.|::)(import|include)$/.test(name);
}

/** Text for `eval` that only defines or assigns: `"$(declare -f old)"`, `"$DEFINITION"`, `"name=$value"`. */
export function seemsToDefine(code: string): boolean {
  return /^["']?\s*([\w:${}]*\$\((declare|typeset) -f|\$\{?\w*(DECLARATION|DEFINITION|declaration|definition)\w*\}?"?$|function\s|(alias|export|declare|readonly)\s|[^\s(]+(\s*\(\)|\+?=))/.test(
    code,
  );
}

/** The variable holds `declare` or one of its kin. */
export function isNamedToDeclare(variable: string): boolean {
  return /(^|_)(declare|typeset|global|readonly)$/i.test(variable);
}

/** `BASH_VERSINFO`, or a name such as `check_bash_version`. */
export function mentionsBashVersion(code: string): boolean {
  return /\bBASH_VERSI(NFO|ON)\b|bash_?(version|major|[345])|version_?of_?bash/i.test(code);
}

/** `has_command`, `require_bin`: its argument may be a command that it looks for. */
export function mayAskAboutCommand(name: string): boolean {
  return /exist|ha(s|ve)|which|defined|declared|installed|avail|func|callable|command|cmd|bin|prog|requir|need|check|depend/i.test(
    name,
  );
}

export function isNamedToTrace(name: string): boolean {
  return /trace|debug/i.test(name);
}

/** "Trace" must be a word of its own: `traceroute` and `backtrace` are about something else. */
export function mentionsDebugging(text: string): boolean {
  const words = nameWords(text.replaceAll("::", " "));
  return /debug|dbg|xtrac/i.test(text) || words.some((word) => /^(set)?trac(e[sd]?|eon|ing)$/.test(word));
}

export function mentionsVerbosity(text: string): boolean {
  return /verbos|log[-_]?level/i.test(text);
}

export function isNamedToPrint(name: string): boolean {
  return /log|echo|print|info|warn|debug|err|say|talk|msg|message/i.test(name);
}

/** Given a library's name, it may well load it. */
export function mayLoadLibrary(name: string): boolean {
  return /require|import|include|load|use/i.test(name);
}

export function isNamedAsTest(name: string): boolean {
  return /(^|[.:_])test/i.test(name);
}

/** Hooks that bash, and `validate`, look up. */
export function isCalledByName(name: string): boolean {
  return /^(command_not_found_handle$|__validateType.)/.test(name);
}

export function isNamedToHelp(name: string): boolean {
  return nameWords(name).includes("help");
}
