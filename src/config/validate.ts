import * as z from "zod/mini";
import type { RuleSetting } from "../frameworks/framework.js";
import { InputError } from "../source/input-error.js";
import { type Catalog, choiceHint, isKnownRule, ruleHint } from "./catalog.js";
import { LEVEL_SPELLINGS } from "./levels.js";
import {
  type ConfigFile,
  configSchema,
  levelSchema,
  optionsSchema,
  overrideSchema,
  shellcheckSchema,
} from "./schema.js";

type Path = readonly PropertyKey[];

/** `file` names the configuration in messages. */
export function validateConfig(value: unknown, file: string): ConfigFile {
  checkPlainData(value, file);
  const keysAt = (path: Path): string[] =>
    Object.keys((path[0] === "overrides" ? overrideSchema : path[0] ? shellcheckSchema : configSchema).shape);
  return parse(configSchema, withoutBlanks(value ?? {}), { file, path: [], keysAt });
}

const LIMITS = { values: 50_000, characters: 5_000_000, depth: 20 };

/** Comes first, since a few lines of YAML aliases can stand for billions of values, or hold themselves. */
function checkPlainData(top: unknown, file: string): void {
  let values = 0;
  let characters = 0;
  const visit = (value: unknown, path: Path): void => {
    if (typeof value === "string") characters += value.length;
    if (++values > LIMITS.values || characters > LIMITS.characters || path.length > LIMITS.depth)
      throw problem(
        file,
        path.slice(0, 1),
        "it is too large or too deeply nested, with its aliases written out.",
      );
    const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
    if (/^(Object|Module|Array)$/.test(kind)) {
      for (const [key, item] of Object.entries(value as object))
        visit(item, [...path, kind === "Array" ? Number(key) : key]);
    } else if (!/^(String|Number|Boolean|Null|Undefined)$/.test(kind)) {
      const expected = path.length > 0 ? "text, a number, a list, or keys and values" : "keys and values";
      throw problem(
        file,
        path,
        `expected ${expected}, found a ${typeof value === "function" ? "function" : kind}.`,
      );
    }
  };
  visit(top, []);
}

/** In YAML, a key whose entries are all commented out is null. */
function withoutBlanks(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutBlanks);
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(
    entries.map(([key, item]) => [key, key === "rules" ? item : withoutBlanks(item)]),
  );
}

export function validateRules(
  rules: Record<string, unknown> = {},
  catalog: Catalog,
  file: string,
  at: Path,
): Map<string, RuleSetting> {
  const settings = new Map<string, RuleSetting>();
  for (const [id, entry] of Object.entries(rules)) {
    if (!isKnownRule(id, catalog)) throw problem(file, at, `unknown rule '${id}'.${ruleHint(id, catalog)}`);
    const [spelling, given, ...extra] = Array.isArray(entry) ? (entry as unknown[]) : [entry];
    const rule = catalog.get(id);
    const place = { file, path: [...at, id], keysAt: () => Object.keys(rule?.options ?? {}) };
    if (extra.length > 0) throw problem(file, place.path, "expected a level, or [level, { options }].");
    const level = LEVEL_SPELLINGS.get(parse(levelSchema, spelling, place)) ?? "off";
    const options = parse(optionsSchema(rule), given ?? {}, place);
    for (const [name, value] of Object.entries(options)) {
      if (rule?.options?.[name]?.type === "strings") options[name] = [value].flat();
    }
    settings.set(id, [level, options]);
  }
  return settings;
}

interface Place {
  file: string;
  path: Path;
  keysAt: (path: Path) => string[];
}

function parse<Schema extends z.ZodMiniType>(schema: Schema, value: unknown, place: Place): z.infer<Schema> {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  // A misspelt key also makes the right one missing; the misspelling is the better message.
  const { issues } = result.error;
  const issue = mostTelling(issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0]);
  throw problem(place.file, [...place.path, ...issue.path], describe(issue, place));
}

/** Of the ways a union failed, the one that got furthest. */
function mostTelling(issue: z.core.$ZodIssue | undefined): z.core.$ZodIssue {
  if (!issue) throw new Error("validation failed without an issue");
  if (issue.code !== "invalid_union") return issue;
  const tries = issue.errors.flat();
  const best =
    tries.find(({ path }) => path.length > 0) ??
    tries.find(({ code }) => code !== "invalid_type") ??
    tries[0];
  return mostTelling(best && { ...best, path: [...issue.path, ...best.path] });
}

const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  object: "keys and values",
  record: "keys and values",
  boolean: "true or false",
};

function describe(issue: z.core.$ZodIssue, place: Place): string {
  const found = issue.input === undefined ? "nothing" : JSON.stringify(issue.input).slice(0, 60);
  switch (issue.code) {
    case "unrecognized_keys": {
      const [key = ""] = issue.keys;
      const known = place.keysAt(issue.path).filter((name) => name !== "$schema");
      return `unknown key '${key}'.${known.length > 0 ? choiceHint(key, known) : " This rule has no options."}`;
    }
    case "invalid_value": {
      const choices = issue.values.filter((value) => typeof value === "string");
      return `${found} is not valid here.${choiceHint(String(issue.input), choices)}`;
    }
    case "invalid_type":
      if (issue.path.join() === "shellcheck")
        return `expected keys and values, found ${found}. To leave ShellCheck out, write 'shellcheck: { mode: off }'.`;
      return `expected ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}, found ${found}.`;
    default:
      return `${found} is not valid here.${issue.path[0] === "bashVersion" ? ' Write a version such as "3.2".' : ""}`;
  }
}

function problem(file: string, path: Path, message: string): InputError {
  const key = path.map((part) => (typeof part === "number" ? `[${part}]` : `.${String(part)}`)).join("");
  return new InputError([file, key.slice(1), message].filter(Boolean).join(": "));
}
