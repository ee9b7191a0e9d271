import { commandName } from "../../analysis/tree/commands.js";
import type { Extension } from "../../analysis/project/idioms.js";
import { addTo, memoizeWeakly } from "../../analysis/memo.js";
import type { Project } from "../../analysis/project/project.js";
import { literalValue } from "../../analysis/tree/words.js";
import { type Span, spanOf } from "../../source/span.js";
import type { Word } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { extractedIn } from "../extracted.js";

/** The span is the word that would have to change: the implementation, the name or a wrong keyword. */
export interface Member extends Span {
  /** `function` or `declare`, unless the class is wrong. */
  keyword: string;
  name: string;
  /** The function behind a method. */
  implementation?: string;
}

export interface Class {
  path: string;
  name: string;
  members: Member[];
}

export interface Declarations {
  classes: Class[];
  /** From each `new CLASS VARIABLE`. A computed class is empty. */
  objects: { variable: string; class: string }[];
}

export const KEYWORDS: readonly string[] = ["function", "declare"];

export const declarations: Extension<Declarations> = {
  key: "bash-plus-plus",
  extract(script, path) {
    const found: Declarations = { classes: [], objects: [] };
    walk(script, {
      Assignment({ name, elements, append }) {
        const members = elements && !append ? membersOf(name.text, elements) : undefined;
        // An array of any other words is a class only if the file has methods to go with it.
        const isClass = ({ keyword, name: member }: Member): boolean =>
          KEYWORDS.includes(keyword) || script.text.includes(`${name.text}::${member}(`);
        if (members?.every(isClass) || (members && members.filter(isClass).length > 1)) {
          found.classes.push({ path, name: name.text, members });
        }
      },
      SimpleCommand(command) {
        const variable = commandName(command) === "new" && literalValue(command.words[2]);
        if (variable) found.objects.push({ variable, class: literalValue(command.words[1]) ?? "" });
      },
    });
    return found.classes.length + found.objects.length > 0 ? found : undefined;
  },
  link(extracted) {
    const classes = [...extracted.values()].flatMap((file) => file.classes);
    return {
      implicitFunctions: classes.flatMap(({ members }) => members.flatMap((one) => one.implementation ?? [])),
      implicitVariables: classes.map(({ name }) => name),
    };
  },
};

/** Reads rows of `KEYWORD [-a] NAME [= VALUE]`; undefined if the array has another shape. */
function membersOf(className: string, elements: readonly Word[]): Member[] | undefined {
  const members: Member[] = [];
  const words = [...elements];
  for (let first = words.shift(); first; first = words.shift()) {
    if (words[0]?.text === "-a") words.shift();
    const word = words.shift();
    const [keyword, name] = [literalValue(first), literalValue(word)];
    if (!keyword || !word || !name || name.startsWith("-") || KEYWORDS.includes(name)) return undefined;
    const value = words[0]?.text === "=" ? words.splice(0, 2)[1] : undefined;
    const member: Member = { ...spanOf(KEYWORDS.includes(keyword) ? (value ?? word) : first), keyword, name };
    const implementation = value ? literalValue(value) : `${className}::${name}`;
    if (keyword !== "declare" && implementation) member.implementation = implementation;
    members.push(member);
  }
  return members.length > 0 ? members : undefined;
}

export const classesByName = memoizeWeakly((project: Project): ReadonlyMap<string, Class[]> => {
  const groups = new Map<string, Class[]>();
  for (const { classes } of extractedIn(project, declarations).values()) {
    for (const one of classes) addTo(groups, one.name, one);
  }
  return groups;
});
