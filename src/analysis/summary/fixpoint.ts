import { addTo } from "../memo.js";
import type { Body } from "./bodies.js";

export interface Equations<Value> {
  /** The bodies whose values this one's rests on. */
  inputs(body: Body): Iterable<Body>;
  /** What a body is taken to have before it is looked at. `evaluate` may only add to that. */
  least: Value;
  evaluate(body: Body, valueOf: (input: Body) => Value): Value;
}

/** Solves a value for each body over the call graph, recursion included, when it is first asked for. Values are compared with `===`. */
export function overCallGraph<Value>({ inputs, least, evaluate }: Equations<Value>): (body: Body) => Value {
  const values = new Map<Body, Value>();
  const valueOf = (body: Body): Value => values.get(body) ?? least;
  return (asked) => {
    if (values.has(asked)) return valueOf(asked);
    // Inputs first, and with a stack of its own: chains of calls and imports can be thousands deep.
    const pending = new Set<Body>();
    const dependants = new Map<Body, Body[]>();
    const enter = (body: Body): [Body, Iterator<Body>] => {
      values.set(body, least);
      return [body, inputs(body)[Symbol.iterator]()];
    };
    const stack = [enter(asked)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const [body, rest] = top;
      const input = rest.next();
      if (input.done) {
        pending.add(body);
        stack.pop();
        continue;
      }
      addTo(dependants, input.value, body);
      if (!values.has(input.value)) stack.push(enter(input.value));
    }
    for (const body of pending) {
      pending.delete(body);
      const value = evaluate(body, valueOf);
      if (value === values.get(body)) continue;
      values.set(body, value);
      for (const dependant of dependants.get(body) ?? []) pending.add(dependant);
    }
    return valueOf(asked);
  };
}
