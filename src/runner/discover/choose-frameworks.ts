import { choiceHint } from "../../config/catalog.js";
import type { Evidence, Framework } from "../../frameworks/framework.js";
import { frameworks } from "../../frameworks/index.js";
import { runtime } from "../../frameworks/runtime.js";
import { InputError } from "../../source/input-error.js";

export interface ChosenFramework {
  framework: Framework;
  reason: string;
  /** Found in the code, and so worth a notice. */
  detected: boolean;
}

/** The bundled runtime is no preset: a project that loads it has it, whatever `frameworks` says. */
export function chooseFrameworks(
  evidence: Evidence,
  configured: "auto" | readonly string[],
  flag: readonly string[] | undefined,
): ChosenFramework[] {
  const detect = (framework: Framework): ChosenFramework[] => {
    const reason = framework.detect(evidence);
    return reason === undefined ? [] : [{ framework, reason, detected: framework !== runtime }];
  };
  const named = (name: string): ChosenFramework => {
    const framework = frameworks.find((candidate) => candidate.name === name);
    if (framework)
      return {
        framework,
        reason: flag ? "--framework names it" : "the configuration names it",
        detected: false,
      };
    const names = [...frameworks.map((candidate) => candidate.name), "none"];
    throw new InputError(`--framework: unknown framework '${name}'.${choiceHint(name, names)}`);
  };
  const wanted = flag?.filter((name) => name !== "none") ?? configured;
  return [
    ...detect(runtime),
    ...(wanted === "auto" ? frameworks.flatMap(detect) : [...new Set(wanted)].map(named)),
  ];
}
