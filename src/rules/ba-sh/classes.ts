import { posix } from "node:path";
import { commandName } from "../../analysis/tree/commands.js";
import type { Extension } from "../../analysis/project/idioms.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import type { Project } from "../../analysis/project/project.js";
import { enclosingFunction } from "../../analysis/tree/scope.js";
import { literalValue, soleExpansion } from "../../analysis/tree/words.js";
import type { Span } from "../../source/span.js";
import type { FunctionDefinition, Node, Script, SimpleCommand } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { extractedIn, nearestTo } from "../extracted.js";

/** A function that makes an object out of class files. */
export interface Constructor {
  path: string;
  name: string;
  /** Base names, such as `stack.class`. */
  files: string[];
  placeholders: (Span & { name: string })[];
  /** The commands that it hands its `$1` to, which may be constructors too. */
  delegates: string[];
}

export interface Declarations {
  constructors: Constructor[];
  /** Each command that is given just a name, and so may be a constructor making an object. */
  calls: [command: string, argument: string][];
  /** In a class file, its functions without their placeholder. `*` stands for names that cannot be known. */
  members: string[];
}

/** `${code//PLACEHOLDER/$1}` or sed's `s/PLACEHOLDER/$1/`. */
export const SUBSTITUTION = /(?<=\$\{\w+\/\/|\bs[/|,])\w+(?=[/|,]["']{0,2}\$\{?1\b)/g;
export const CLASS_FILE = /[\w-]+\.class(?![\w.])/g;

export const declarations: Extension<Declarations> = {
  key: "ba-sh",
  extract(script, path) {
    const found: Declarations = { constructors: [], calls: [], members: [] };
    const isClass = path.endsWith(".class");
    walk(script, {
      FunctionDefinition(fn) {
        const constructor = constructorOf(fn, script, path);
        if (constructor) found.constructors.push(constructor);
        const member = /^\w+\.(.+)/.exec(fn.name.text)?.[1];
        if (isClass && member) found.members.push(member);
      },
      SimpleCommand(command) {
        const [name, argument] = [commandName(command), literalValue(command.words[1])];
        if (isClass && name === "eval") found.members.push(...evaluatedMembers(command));
        if (name && command.words.length === 2 && argument && /^[A-Za-z_][\w.]*$/.test(argument)) {
          found.calls.push([name, argument]);
        }
      },
    });
    if (isClass && script.unreadable.length > 0) found.members.push("*");
    return isClass || found.constructors.length + found.calls.length > 0 ? found : undefined;
  },
  link(extracted) {
    const files = [...extracted.values()];
    const constructors = realConstructors(files);
    const names = new Set(constructors.map(({ name }) => name));
    const placeholders = constructors.flatMap((one) => one.placeholders.map(({ name }) => name));
    const objects = files.flatMap(({ calls }) =>
      calls.flatMap(([command, object]) => (names.has(command) ? object : [])),
    );
    const owners = [...new Set([...placeholders, ...objects])];
    return {
      providedFunctions: owners.map((owner) => `${owner}.*`),
      implicitFunctions: owners.map((owner) => `${owner}.*`),
      providedVariables: owners.map((owner) => `${owner}_*`),
      implicitVariables: owners.map((owner) => `${owner}_*`),
    };
  },
};

function constructorOf(fn: FunctionDefinition, script: Script, path: string): Constructor | undefined {
  const comments = script.comments.filter(({ start }) => fn.start < start && start < fn.end);
  const matches = (pattern: RegExp): (Span & { name: string })[] =>
    Array.from(script.text.slice(fn.start, fn.end).matchAll(pattern), ({ 0: name, index }) => {
      return { name, start: fn.start + index, end: fn.start + index + name.length };
    }).filter(({ start }) => !comments.some((comment) => comment.start <= start && start < comment.end));
  const files = matches(CLASS_FILE).map(({ name }) => name);
  const delegates: string[] = [];
  walk(fn.body, {
    SimpleCommand(command) {
      const name = commandName(command);
      if (name && command.words.length === 2 && soleExpansion(command.words[1])?.name === "1")
        delegates.push(name);
    },
  });
  if (files.length + delegates.length === 0) return undefined;
  const placeholders = files.length > 0 ? matches(SUBSTITUTION) : [];
  return { path, name: fn.name.text, files: placeholders.length > 0 ? files : [], placeholders, delegates };
}

/** The accessors of `for p in a b; do eval "PLACEHOLDER.$p() { … }"; done`. */
function evaluatedMembers(command: SimpleCommand): string[] {
  const code = command.words.map(({ text }) => text).join(" ");
  if (!/\(\s*\)|\bfunction\s/.test(code)) return [];
  const variable = /\.\$\{?(\w+)\}?\s*\(\s*\)/.exec(code)?.[1];
  const isSingle = code.split(/\(\s*\)/).length === 2 && !enclosingFunction(command);
  for (let above = command as Node | undefined; above && isSingle; above = above.parent) {
    if (above.type !== "For" || above.variable.text !== variable) continue;
    return above.words?.map((word) => literalValue(word) ?? "*") ?? ["*"];
  }
  return ["*"];
}

/** Those that read a class file, or call one that does. */
function realConstructors(files: readonly Declarations[]): Constructor[] {
  const candidates = files.flatMap(({ constructors }) => constructors);
  const real = new Set(candidates.filter(({ placeholders }) => placeholders.length > 0));
  for (const { name } of real) {
    for (const other of candidates) if (other.delegates.includes(name)) real.add(other);
  }
  return [...real];
}

export const modelOf = memoizeWeakly((project: Project) => {
  const byPath = extractedIn(project, declarations);
  return { byPath, constructors: realConstructors([...byPath.values()]) };
});

/** The class file that a constructor means by a base name: the one beside it, or else the only one. */
export function classPath(name: string, constructor: Constructor, project: Project): string | undefined {
  const beside = posix.join(posix.dirname(constructor.path), name);
  if (project.file(beside)) return beside;
  const all = [...modelOf(project).byPath.keys()].filter((path) => posix.basename(path) === name);
  return all.length === 1 ? all[0] : undefined;
}

/** The members that these constructors, called in the file at `path`, give to an object. */
export function membersFrom(names: readonly string[], path: string, project: Project): Set<string> {
  const { byPath, constructors } = modelOf(project);
  const named = (wanted: readonly string[], from: string): Constructor[] =>
    wanted.flatMap((name) =>
      nearestTo(
        from,
        constructors.filter((one) => one.name === name),
        project,
      ),
    );
  const members = new Set<string>();
  const reached = new Set(named(names, path));
  for (const constructor of reached) {
    const parents = [...constructor.delegates];
    for (const name of constructor.files) {
      const file = byPath.get(classPath(name, constructor, project) ?? "");
      for (const member of file?.members ?? ["*"]) members.add(member);
      for (const [command, argument] of file?.calls ?? []) {
        if (!constructor.placeholders.some((placeholder) => argument === placeholder.name)) continue;
        parents.push(command);
        if (named([command], constructor.path).length === 0) members.add("*");
      }
    }
    for (const parent of named(parents, constructor.path)) reached.add(parent);
  }
  return members;
}
