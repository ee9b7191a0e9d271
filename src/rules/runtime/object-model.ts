import { nameMatcher } from "../../analysis/intent/names.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import type { Project } from "../../analysis/project/project.js";
import { extractedIn } from "../extracted.js";
import { Classes, isComputed, runtimeUses } from "./uses.js";

/** The project's classes and objects. An answer is undefined where a computed or unknown name leaves it open. */
export interface ObjectModel {
  classes: Classes;
  objectNames: string[];
  mayBeClass(name: string): boolean;
  mayBeObject(name: string): boolean;
  /** The classes of the objects that have this name, in the programs that may hold the file at `path`. */
  classesOfObject(name: string, path: string): string[] | undefined;
  /** The classes that `$this` may have inside this function: its own, and the heirs. */
  classesOfThis(functionName: string): string[] | undefined;
  fieldsOf(classNames: readonly string[]): string[] | undefined;
}

export const objectModelOf = memoizeWeakly((project: Project): ObjectModel => {
  const byPath = [...extractedIn(project, runtimeUses)];
  const uses = byPath.map(([, found]) => found);
  const classes = new Classes(uses, project.files);
  const fields = uses.flatMap((found) => found.fields);
  const objects = byPath.flatMap(([path, found]) =>
    found.objects.map(([name, className]) => ({ path, name, className })),
  );
  const declared = uses.flatMap((found) => found.classes.map(([name]) => name));
  const ifKnown = (names: string[]): string[] | undefined =>
    names.length > 0 && names.every((name) => classes.lineageOf(name).every((known) => classes.has(known)))
      ? [...new Set(names)]
      : undefined;
  return {
    classes,
    objectNames: objects.map(({ name }) => name).filter((name) => !isComputed(name)),
    mayBeClass: nameMatcher(declared),
    mayBeObject: nameMatcher(objects.map(({ name }) => name)),
    classesOfObject(name, path) {
      const near = objects.filter((object) => project.mayLoadTogether(object.path, path));
      const exact = near.filter((object) => object.name === name);
      // A part is made as `$this.engine` and used as `car.engine`.
      const parts = near.filter((object) => object.name === name.replace(/^.*\./, "*."));
      return ifKnown((exact.length > 0 ? exact : parts).map(({ className }) => className));
    },
    classesOfThis(functionName) {
      const owner = functionName.replace(/::[^:]*$/, "");
      if (owner === functionName || declared.some(isComputed)) return undefined;
      return ifKnown(classes.names.filter((name) => classes.lineageOf(name).includes(owner)));
    },
    fieldsOf(classNames) {
      const owners = classNames.flatMap((name) => classes.lineageOf(name));
      const names = fields
        .filter(([owner]) => isComputed(owner) || owners.includes(owner))
        .map(([, field]) => field);
      return names.some(isComputed) ? undefined : names;
    },
  };
});
