import * as z from "zod/mini";
import type { Rule } from "../rules/rule.js";
import { catalogWith } from "./built-in.js";
import { configSchema, levelSchema, optionsSchema, overrideSchema } from "./schema.js";

/** The JSON Schema that editors use, made from the schemas that validate a configuration. */
export function configJsonSchema(): unknown {
  const level = levelSchema.clone().register(z.globalRegistry, { id: "level" });
  const entry = (rule: Rule): z.ZodMiniType =>
    z
      .optional(z.union([level, z.tuple([level, z.optional(optionsSchema(rule))])]))
      .register(z.globalRegistry, { description: rule.summary });
  const known = Object.fromEntries([...catalogWith()].map(([id, rule]) => [id, entry(rule)]));
  // ShellCheck's codes and the rules of plugins cannot be listed.
  const others = z.union([level, z.tuple([level, z.optional(z.looseObject({}))])]);
  const rules = z.optional(z.catchall(z.object(known), others).register(z.globalRegistry, { id: "rules" }));
  const overrides = z.optional(z.array(z.extend(overrideSchema, { rules })));
  const schema = z.toJSONSchema(z.extend(configSchema, { rules, overrides }), { target: "draft-7" });
  return { title: "bashlint configuration", ...schema };
}
