/** One option of a rule. The configuration's schema and the docs are both made from this. */
export type OptionSpec = { description: string } & (
  | { type: "boolean"; default: boolean }
  | { type: "string"; values?: readonly string[]; default?: string }
  | { type: "strings"; values?: readonly string[]; default: readonly string[] }
);

export type OptionSpecs = Record<string, OptionSpec>;

type TextOf<Spec> = Spec extends { values: readonly (infer Value)[] } ? Value : string;

type ValueOf<Spec> = Spec extends { type: "boolean" }
  ? boolean
  : Spec extends { type: "strings" }
    ? readonly TextOf<Spec>[]
    : Spec extends { default: string }
      ? TextOf<Spec>
      : TextOf<Spec> | undefined;

export type OptionValues<Specs> = { readonly [Name in keyof Specs]: ValueOf<Specs[Name]> };

export function defaultOptions(specs: OptionSpecs = {}): Record<string, unknown> {
  return Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, spec.default]));
}
