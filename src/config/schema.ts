import * as z from "zod/mini";
import { ROLES } from "../analysis/tree/roles.js";
import { frameworks } from "../frameworks/index.js";
import type { OptionSpec } from "../rules/options.js";
import type { Rule } from "../rules/rule.js";
import { LEVEL_SPELLINGS } from "./levels.js";

function about<Schema extends z.ZodMiniType>(description: string, schema: Schema): z.ZodMiniOptional<Schema> {
  const optional = z.optional(schema);
  z.globalRegistry.add(optional, { description });
  return optional;
}

const text = z.string().check(z.minLength(1));

/** Wherever a list is expected, one item may stand alone. */
const listOf = <Item extends z.ZodMiniType>(
  item: Item,
): z.ZodMiniUnion<readonly [z.ZodMiniArray<Item>, Item]> => z.union([z.array(item), item]);

export const levelSchema = z.literal([...LEVEL_SPELLINGS.keys()]);

function optionSchema(spec: OptionSpec): z.ZodMiniType {
  if (spec.type === "boolean") return z.boolean();
  const item = spec.values ? z.enum(spec.values) : z.string();
  return spec.type === "strings" ? listOf(item) : item;
}

export function optionsSchema(rule: Rule | undefined): z.ZodMiniObject {
  const specs = Object.entries(rule?.options ?? {});
  return z.strictObject(
    Object.fromEntries(specs.map(([name, spec]) => [name, about(spec.description, optionSchema(spec))])),
  );
}

/** Which rules exist depends on `plugins`, so each entry is checked once those are loaded. */
export const rulesSchema = z.record(z.string(), z.unknown());

export const overrideSchema = z.strictObject({
  files: listOf(text),
  role: about("The role of these files.", z.enum(ROLES)),
  rules: about("Levels and options for these files.", rulesSchema),
});

export const shellcheckSchema = z.strictObject({
  mode: about("auto: run it if it is installed.", z.literal(["auto", "required", "off", false])),
  path: about("The program to run.", text),
  timeout: about("Seconds that one file may take.", z.number().check(z.positive(), z.lte(86_400))),
});

export const FRAMEWORK_NAMES = frameworks.map((framework) => framework.name);

export const configSchema = z.strictObject({
  $schema: z.optional(z.string()),
  extends: about("recommended, strict, or the path of another configuration file.", listOf(text)),
  frameworks: about(
    "auto, or the framework presets to use.",
    z.union([z.array(z.enum(FRAMEWORK_NAMES)), z.enum(["auto", "none", ...FRAMEWORK_NAMES])]),
  ),
  rules: about("Each rule's level, or its level and options.", rulesSchema),
  overrides: about("Settings for some files; later ones win.", z.array(overrideSchema)),
  include: about("Globs of further files that are bash.", listOf(text)),
  ignore: about("Globs of files not to lint.", listOf(text)),
  libraryPath: about("Where `require NAME` and a bare `source NAME` look.", listOf(text)),
  knownCommands: about("Globs of commands provided from outside the project.", listOf(text)),
  bashVersion: about(
    'The oldest bash to support, such as "3.2".',
    z.union([z.string().check(z.regex(/^[2-9](\.\d+){0,2}$/)), z.number().check(z.gte(2), z.lt(10))]),
  ),
  shellcheck: about("How to run ShellCheck.", shellcheckSchema),
  plugins: about("Modules that export more rules. They are code that runs.", listOf(text)),
});

export type ConfigFile = z.infer<typeof configSchema>;
