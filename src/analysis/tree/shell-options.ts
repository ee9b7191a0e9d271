import type { Command, Word } from "../../syntax/nodes.js";
import { builtinCall } from "./commands.js";
import { literalValue } from "./words.js";

/** One option that `set`, `shopt` or a shebang switches. */
export interface OptionChange {
  /** The long name, such as `errexit` or `globstar`. */
  name: string;
  on: boolean;
  /** Which argument holds the letter or the name. */
  index: number;
}

const LONG_NAMES = new Map(
  Object.entries({
    a: "allexport",
    b: "notify",
    e: "errexit",
    f: "noglob",
    h: "hashall",
    k: "keyword",
    m: "monitor",
    n: "noexec",
    p: "privileged",
    t: "onecmd",
    u: "nounset",
    v: "verbose",
    x: "xtrace",
    B: "braceexpand",
    C: "noclobber",
    E: "errtrace",
    H: "histexpand",
    P: "physical",
    T: "functrace",
  }),
);

/** Reads the arguments of `set`, or of bash itself. An undefined argument is one that is computed. */
export function setOptionChanges(args: readonly (string | undefined)[]): OptionChange[] {
  const changes: OptionChange[] = [];
  for (let next = 0; next < args.length;) {
    const index = next++;
    const flags = args[index];
    if (flags === undefined || !/^[-+][a-zA-Z]+$/.test(flags)) break;
    const on = flags.startsWith("-");
    for (const letter of flags.slice(1)) {
      const at = letter === "o" ? next++ : index;
      const name = letter === "o" ? args[at] : LONG_NAMES.get(letter);
      if (name) changes.push({ name, on, index: at });
    }
  }
  return changes;
}

/** The options that a `set` or `shopt` command switches, each with the word that names it. */
export function optionChanges(command: Command): (OptionChange & { word: Word })[] {
  const call = builtinCall(command);
  if (call?.name !== "set" && call?.name !== "shopt") return [];
  const values = call.args.map(literalValue);
  const changes = call.name === "set" ? setOptionChanges(values) : shoptChanges(values);
  return changes.flatMap((change) => {
    const word = call.args[change.index];
    return word ? [{ ...change, word }] : [];
  });
}

function shoptChanges(args: (string | undefined)[]): OptionChange[] {
  const flags = args.filter((arg) => arg?.startsWith("-")).join("");
  if (!/[su]/.test(flags)) return [];
  return args.flatMap((name, index) =>
    name && !name.startsWith("-") ? [{ name, on: flags.includes("s"), index }] : [],
  );
}
