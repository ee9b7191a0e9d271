import { makesReadonly } from "../flow/graph.js";
import { type Site, stepAt } from "../summary/bodies.js";
import type { Event } from "./events.js";
import { UndoableMap } from "./undoable-map.js";

/** The variable that a name means at some point of a program. */
interface Binding {
  isLocal: boolean;
  /** The declaration that made it readonly. */
  since?: Site;
  /** The program has looked at it since, and so may know to leave it alone. */
  isTested?: true;
}

/** The locals of a running function, each with the binding that it hides. */
export type Locals = Map<string, Binding | undefined>;

/** Which variables are certain to be readonly, under bash's dynamic scope. */
export class ReadonlyVariables {
  readonly bindings = new UndoableMap<string, Binding>();
  /** Goes up whenever one is made readonly. */
  version = 0;

  /** Takes a step. If bash would refuse it, gives the variable's binding. */
  take(event: Event & { kind: "variable" }, locals: Locals | undefined): Binding | undefined {
    const { name, body, index } = event;
    const step = stepAt(event);
    const known = this.bindings.get(name);
    const refused = known?.since && known;
    if (step.effect === "read") {
      if (refused && !known.isTested) this.bindings.set(name, { ...known, isTested: true });
      return undefined;
    }
    // A declaration's value is dealt with at its `declare` step, and `${name:=…}` leaves a value alone.
    if (step.effect === "write")
      return step.how === "declaration" || step.how === "default" ? undefined : refused;
    if (step.effect !== "declare") return refused;

    const following = body.graph[index + 1];
    const hasValue = following?.effect === "write" && following.start === step.start;
    const isNewLocal = locals !== undefined && (step.local || step.localToLoader) && !locals.has(name);
    // A local may hide a readonly local of a caller, but no readonly global.
    if (refused && (isNewLocal ? !known.isLocal : hasValue)) return refused;
    if (isNewLocal) {
      locals.set(name, known);
      this.bindings.set(name, { isLocal: true });
    }
    const bound = this.bindings.get(name);
    const isHidden = bound?.isLocal && step.flags.includes("g");
    // With `-n`, it is the reference that is readonly, and writes go to its target.
    if (makesReadonly(step) && !step.conditional && !step.flags.includes("n") && !bound?.since && !isHidden) {
      this.bindings.set(name, { isLocal: bound?.isLocal ?? false, since: event });
      this.version++;
    }
    return undefined;
  }

  leave(locals: Locals): void {
    for (const [name, hidden] of locals) this.bindings.set(name, hidden);
  }
}
