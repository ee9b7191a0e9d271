import { isDeepStrictEqual } from "node:util";
import { digest } from "../source/hash.js";
import { BUILD_ID } from "../source/installation.js";

/** Settings that passed their checks in earlier runs. With them, a run loads neither the YAML parser nor the schema. */
export interface ConfigMemory {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
}

/** What `check` makes of its inputs, which must be all that it depends on. Only a value that `mayBeKept` is stored, or taken from the store. */
export async function recallChecked<Value>(
  memory: ConfigMemory,
  inputs: unknown[],
  check: () => Promise<Value>,
  mayBeKept: (value: Value) => boolean = () => true,
): Promise<Value> {
  if (!survivesJson(inputs)) return check();
  const key = digest([BUILD_ID, inputs]);
  const known = memory.get(key) as Value | undefined;
  if (known !== undefined && mayBeKept(known)) return known;
  const value = await check();
  if (mayBeKept(value) && survivesJson(value)) memory.set(key, value);
  return value;
}

/** YAML also has dates, infinity, and lists that hold themselves. */
function survivesJson(value: unknown): boolean {
  try {
    return isDeepStrictEqual(JSON.parse(JSON.stringify(value)), value);
  } catch {
    return false;
  }
}
