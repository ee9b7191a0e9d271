// What looks as if it goes back to an earlier working directory.
import type { Script, SimpleCommand } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { memoizeWeakly } from "../memo.js";
import { builtinCall, BUILTINS } from "../tree/commands.js";
import { literalValue } from "../tree/words.js";

const CURRENT_DIRECTORY = /\$\{?(OLD)?PWD\b|\bpwd\b|\bdirs\b|\b(realpath|readlink -f) \.[)`]/;
/** `orig_dir`, `saved_pwd` */
const NAMED_AS_SAVED = /^_*(orig(inal)?|prev(ious)?|saved)_?(dir|pwd|cwd)$/i;

/** The variables that hold a directory to return to, and those that hold a command which does so. */
const waysBackIn = memoizeWeakly((script: Script) => {
  const found = { places: new Set(["OLDPWD"]), commands: new Set<string>() };
  walk(script, {
    Assignment({ name, end }) {
      const value = script.text.slice(name.end, end);
      // `$(cd "$dir" && pwd)` names some other directory.
      if (/\$\(\s*cd\s/.test(value)) return;
      if (/\bpopd\b|\bcd\s/.test(value)) found.commands.add(name.text);
      else if (CURRENT_DIRECTORY.test(value)) found.places.add(name.text);
    },
  });
  return found;
});

/** `popd`, `cd -` or a `cd` to a saved place; also as arguments, in a string or in a variable, for something else to run. */
export function seemsToGoBack(command: SimpleCommand, script: Script): boolean {
  const name = builtinCall(command)?.name ?? "";
  if (BUILTINS.has(name) && !/^(cd|pushd|popd|eval)$/.test(name)) return false;
  const { places, commands } = waysBackIn(script);
  const variableIn = (text: string): string => /^[\\"']*\$\{?(\w+)[^/]*$/.exec(text)?.[1] ?? "";
  const isWayBack = (text: string): boolean =>
    /^["']?(~?-|\.\.(\/\.\.)*\/?)["']?$/.test(text) ||
    places.has(variableIn(text)) ||
    NAMED_AS_SAVED.test(variableIn(text));
  const moves = command.words.some((word) => /^(cd|pushd)$/.test(literalValue(word) ?? ""));
  return command.words.some(
    ({ text }) =>
      /^["']?popd\b/.test(text) ||
      commands.has(variableIn(text)) ||
      (moves ? isWayBack(text) : /^["']cd /.test(text) && isWayBack(text.slice(4))),
  );
}

export function isNamedToGoBack(name: string): boolean {
  return /popd|pop_?dir/i.test(name);
}
