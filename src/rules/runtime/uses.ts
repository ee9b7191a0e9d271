import type { FileFacts } from "../../analysis/project/facts.js";
import type { Extension } from "../../analysis/project/idioms.js";
import { argumentsOf, commandName } from "../../analysis/tree/commands.js";
import { literalValue } from "../../analysis/tree/words.js";
import { walk } from "../../syntax/walk.js";
import { CLI_HOOKS, OBJECT_HOOKS, TEST_HOOKS } from "./names.js";
import { globOf } from "./values.js";

/** What one file's calls of the runtime's libraries bring about. Names are globs, with `*` for what is computed. */
export interface Uses {
  /** The prefixes given to `cli::main`. */
  programs: string[];
  classes: [name: string, parent: string][];
  fields: [className: string, field: string][];
  objects: [name: string, className: string][];
  runsTests: boolean;
  doubles: string[];
  /** Variables that are passed by name, to be set or read. */
  variables: string[];
}

const TAKES_NAMES = /^(list|hash|object)::[a-z]/;

export const isComputed = (glob: string): boolean => glob.includes("*");

/** The functions that the runtime reaches or makes by name: commands, methods, tests and doubles. */
export const runtimeUses: Extension<Uses> = {
  key: "runtime",
  extract(script) {
    const uses: Uses = {
      programs: [],
      classes: [],
      fields: [],
      objects: [],
      runsTests: false,
      doubles: [],
      variables: [],
    };
    const nothing = JSON.stringify(uses);
    walk(script, {
      SimpleCommand(command) {
        // A wrapper may stand before the call, as in `catchEnvironment "$handler" object::new …`.
        const at = command.words.findIndex(({ text }) => /^(cli|object|test|list|hash)::[a-z]/.test(text));
        const name = command.words[at]?.text;
        if (!name || !commandName(command)) return;
        const args = argumentsOf(command).slice(at);
        const [first, second] = args.slice(0, 2).map(globOf);
        if (name === "test::run") uses.runsTests = true;
        else if (!first) return;
        else if (name === "cli::main") uses.programs.push(first);
        else if (name === "object::class") uses.classes.push([first, second ?? ""]);
        else if (name === "object::field" || name === "object::shared")
          uses.fields.push([first, second ?? "*"]);
        else if (name === "object::new") uses.objects.push([first, second ?? "*"]);
        else if (name === "test::double") uses.doubles.push(first);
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
    const classes = new Classes(all, files);
    const programs = all.flatMap((uses) => uses.programs);
    const commands = (prefix: string): string[] =>
      ["", "::[!_]*", ...CLI_HOOKS.map((hook) => `::${hook}`)].map((rest) => prefix + rest);
    const methodsOf = (className: string): string[] =>
      classes.has(className) ? [...classes.methodsOf(className).keys()] : ["*"];
    const variables = all.flatMap((uses) => uses.variables);
    return {
      implicitFunctions: [
        ...programs.filter((prefix) => !isComputed(prefix)).flatMap(commands),
        ...classes.names.map((name) => `${name}::[!_]*`),
        ...(all.some(({ runsTests }) => runsTests) ? ["test_*", ...TEST_HOOKS] : []),
      ],
      providedFunctions: all
        .flatMap(({ objects, doubles }) => [
          ...doubles.filter((name) => !isComputed(name)),
          // With both its name and its class computed, an object would excuse every name that has a dot.
          ...objects.flatMap(([name, className]) =>
            methodsOf(className).map((method) => `${name}.${method}`),
          ),
        ])
        .filter((glob) => glob !== "*.*"),
      providedVariables: [
        ...variables,
        ...(classes.names.length > 0 ? ["this"] : []),
        ...(programs.length > 0 ? ["CLI_*"] : []),
      ],
      implicitVariables: variables,
    };
  },
};

/** The classes that a project declares by name. Several programs may each have their own class of one name. */
export class Classes {
  readonly names: string[];
  readonly #parents: [name: string, parent: string][];
  readonly #functions: string[];

  constructor(uses: readonly Uses[], files: readonly FileFacts[]) {
    this.#parents = uses.flatMap(({ classes }) => classes);
    this.names = [...new Set(this.#parents.map(([name]) => name))].filter((name) => !isComputed(name));
    this.#functions =
      this.names.length > 0 ? files.flatMap((file) => file.functions.map(({ name }) => name)) : [];
  }

  has(name: string): boolean {
    return this.names.includes(name);
  }

  /** The class and its ancestors, nearest first. The last need not be a known class. */
  lineageOf(className: string): string[] {
    const lineage = new Set([className]);
    for (const known of lineage) {
      for (const [name, parent] of this.#parents) if (name === known && parent) lineage.add(parent);
    }
    return [...lineage];
  }

  /** The functions of the class and its ancestors, by their last segment. */
  membersOf(className: string): Map<string, string> {
    const members = new Map<string, string>();
    for (const owner of this.lineageOf(className).reverse()) {
      for (const name of this.#functions) {
        const member = name.startsWith(`${owner}::`) ? name.slice(owner.length + 2) : "";
        if (/^[\w-]+$/.test(member)) members.set(member, name);
      }
    }
    return members;
  }

  /** The members that an object answers to after a dot. */
  methodsOf(className: string): Map<string, string> {
    const isMethod = (name: string): boolean => !name.startsWith("_") && !OBJECT_HOOKS.includes(name);
    return new Map([...this.membersOf(className)].filter(([name]) => isMethod(name)));
  }
}
