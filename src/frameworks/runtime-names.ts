import { argumentsOf, commandName } from "../analysis/tree/commands.js";
import type { Extension } from "../analysis/project/idioms.js";
import { flatParts, literalValue } from "../analysis/tree/words.js";
import type { Word } from "../syntax/nodes.js";
import { walk } from "../syntax/walk.js";

/** What one file's calls of the runtime's libraries bring about. */
interface Uses {
  /** The prefixes given to `cli::main`. */
  programs: string[];
  classes: [name: string, parent: string][];
  /** An object's name is a glob, with `*` for what is computed; so is its class. */
  objects: [name: string, className: string][];
  runsTests: boolean;
  doubles: string[];
  /** Variables that are passed by name, to be set or read. */
  variables: string[];
}

const TAKES_NAMES = /^(list|hash|object)::[a-z]/;

/** The functions that the runtime reaches or makes by name: commands, methods, tests and doubles. */
export const runtimeNames: Extension<Uses> = {
  key: "runtime",
  extract(script) {
    const uses: Uses = {
      programs: [],
      classes: [],
      objects: [],
      runsTests: false,
      doubles: [],
      variables: [],
    };
    const nothing = JSON.stringify(uses);
    walk(script, {
      SimpleCommand(command) {
        const name = commandName(command) ?? "";
        if (!name.includes("::")) return;
        const args = argumentsOf(command);
        const [first, second] = args.map(literalValue);
        if (name === "cli::main" && first) uses.programs.push(first);
        else if (name === "object::class" && first) uses.classes.push([first, second ?? ""]);
        else if (name === "object::new" && args[0]) uses.objects.push([asGlob(args[0]), second ?? "*"]);
        else if (name === "test::run") uses.runsTests = true;
        else if (name === "test::double" && first) uses.doubles.push(first);
        else if (TAKES_NAMES.test(name)) {
          const named = args
            .slice(0, first === "-v" ? 3 : name.startsWith("hash::") ? 2 : 1)
            .concat(name === "object::set" ? args.slice(2) : [])
            .map(literalValue);
          uses.variables.push(...named.filter((word): word is string => /^[a-z_]\w*$/i.test(word ?? "")));
        }
      },
    });
    uses.variables = [...new Set(uses.variables)];
    return JSON.stringify(uses) === nothing ? undefined : uses;
  },
  link(extracted, files) {
    const all = [...extracted.values()];
    const parents = new Map(all.flatMap(({ classes }) => classes));
    const functions = files.flatMap((file) => file.functions.map(({ name }) => name));
    const methodsOf = (className: string): string[] => {
      const lineage = new Set([className]);
      for (const known of lineage) lineage.add(parents.get(known) || known);
      if (!parents.has(className)) return ["*"];
      return [...lineage].flatMap((owner) =>
        functions.filter((name) => name.startsWith(`${owner}::`)).map((name) => name.slice(owner.length + 2)),
      );
    };
    const commands = (prefix: string): string[] =>
      ["", "::[!_]*", "::_setup", "::_teardown"].map((rest) => prefix + rest);
    const variables = all.flatMap((uses) => uses.variables);
    return {
      implicitFunctions: [
        ...all.flatMap(({ programs }) => programs.flatMap(commands)),
        ...[...parents.keys()].map((name) => `${name}::[!_]*`),
        ...(all.some(({ runsTests }) => runsTests) ? ["test_*", "setup", "teardown"] : []),
      ],
      providedFunctions: all
        .flatMap(({ objects, doubles }) => [
          ...doubles,
          // With both its name and its class computed, an object would excuse every name that has a dot.
          ...objects.flatMap(([name, className]) =>
            methodsOf(className).map((method) => `${name}.${method}`),
          ),
        ])
        .filter((glob) => glob !== "*.*"),
      providedVariables: [...variables, ...(parents.size > 0 ? ["this"] : [])],
      implicitVariables: variables,
    };
  },
};

function asGlob(word: Word): string {
  return flatParts(word)
    .map((part) => ("value" in part ? part.value : "*"))
    .join("");
}
