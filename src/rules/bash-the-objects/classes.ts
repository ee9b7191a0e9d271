import { commandName } from "../../analysis/tree/commands.js";
import type { Extension } from "../../analysis/project/idioms.js";
import { addTo, memoizeWeakly } from "../../analysis/memo.js";
import type { Project } from "../../analysis/project/project.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { literalValue } from "../../analysis/tree/words.js";
import { type Span, spanOf } from "../../source/span.js";
import type { SimpleCommand } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { extractedIn, nearestTo } from "../extracted.js";

export interface Class {
  path: string;
  name: string;
  parent?: string;
  publics: (Span & { name: string })[];
  fields: string[];
  /** The variables that its methods read, any of which may be a named argument. */
  reads: string[];
}

export interface Declarations {
  classes: Class[];
  /** A computed class is empty. */
  objects: { variable: string; class: string }[];
  /** The names of the `name: value` arguments that the file passes. */
  named: string[];
}

export const declarations: Extension<Declarations> = {
  key: "bash-the-objects",
  extract(script, path) {
    const found: Declarations = { classes: [], objects: [], named: [] };
    walk(script, {
      SimpleCommand: (command) => readCommand(command, path, found),
      ParameterExpansion(expansion) {
        const method = enclosingFunction(expansion)?.name.text;
        const owner = found.classes.find(({ name }) => method?.startsWith(`${name}::`));
        if (owner && !owner.reads.includes(expansion.name)) owner.reads.push(expansion.name);
      },
    });
    return found.classes.length + found.objects.length + found.named.length > 0 ? found : undefined;
  },
  link(extracted) {
    const files = [...extracted.values()];
    const classes = files.flatMap((file) => file.classes);
    const fields = classes.flatMap((one) => one.fields);
    const objects = files.flatMap((file) => file.objects).map(({ variable }) => variable);
    const byName = new Map(classes.map((one) => [one.name, [one]]));
    const methodsOf = (one: Class, from: readonly Class[]): string[] =>
      from.flatMap(({ publics }) => [one, ...publics].map(({ name }) => `${one.name}::${name}`));
    const ancestors = (one: Class): Class[] => lineage([one], (name) => byName.get(name) ?? []).classes;
    return {
      providedFunctions: [
        ...objects.map((variable) => `${variable}.*`),
        // Inside a method, the public methods need no prefix.
        ...classes.flatMap(({ publics }) => publics.map(({ name }) => name)),
        ...classes.flatMap((one) => methodsOf(one, ancestors(one).slice(1))),
      ],
      implicitFunctions: classes.flatMap((one) => methodsOf(one, ancestors(one))),
      providedVariables: [...fields, ...objects, ...files.flatMap((file) => file.named)],
      implicitVariables: fields,
    };
  },
};

function readCommand(command: SimpleCommand, path: string, found: Declarations): void {
  const name = commandName(command) ?? "";
  const [, word, second] = command.words;
  const [argument, other] = [literalValue(word), literalValue(second)];
  const current = found.classes.at(-1);
  if (name === "class" && argument) {
    found.classes.push({ path, name: argument, publics: [], fields: [], reads: [] });
  } else if (current && name === "subclass") {
    current.parent = argument ?? "";
  } else if (current && name === "public" && word && argument) {
    current.publics.push({ ...spanOf(word), name: argument });
  } else if (current && /^(inst|static|const)$/.test(name) && other) {
    current.fields.push(other);
  } else if (name === "new" && other) {
    found.objects.push({ variable: other, class: argument ?? "" });
  } else if (name.endsWith("::instance") && argument) {
    found.objects.push({ variable: argument, class: name.slice(0, -"::instance".length) });
  }
  if (name !== "new" && !command.words[0]?.text.includes(".")) return;
  for (const { text } of command.words) {
    const named = /^([A-Za-z_]\w*):(?![/:])/.exec(text)?.[1];
    if (named && !found.named.includes(named)) found.named.push(named);
  }
}

export interface Lineage {
  /** Nearest first. */
  classes: Class[];
  /** No class on the way is unknown. */
  complete: boolean;
}

function lineage(start: readonly Class[], find: (name: string) => readonly Class[]): Lineage {
  const classes = new Set(start);
  let complete = start.length > 0;
  for (const { parent } of classes) {
    const parents = parent === undefined ? [] : find(parent);
    complete &&= parent === undefined || parents.length > 0;
    for (const one of parents) classes.add(one);
  }
  return { classes: [...classes], complete };
}

const classesByName = memoizeWeakly((project: Project) => {
  const groups = new Map<string, Class[]>();
  for (const { classes } of extractedIn(project, declarations).values()) {
    for (const one of classes) addTo(groups, one.name, one);
  }
  return groups;
});

/** The class that a name means in the file at `path`, with its superclasses. */
export function lineageOf(className: string, path: string, project: Project): Lineage {
  const find = (name: string): readonly Class[] =>
    nearestTo(path, classesByName(project).get(name) ?? [], project);
  return lineage(find(className), find);
}

/** The lineage of each class that the file makes this object from. */
export function lineagesOfObject(
  variable: string,
  found: Declarations | undefined,
  path: string,
  project: Project,
): Lineage[] {
  const made = found?.objects.filter((object) => object.variable === variable) ?? [];
  return made.map((object) => lineageOf(object.class, path, project));
}
