import type { FileFacts, FunctionFact } from "../analysis/project/facts.js";
import type { Span } from "../source/span.js";

/** In how many places a rule is kept, and in how many it is broken. */
export interface Tally {
  kept: number;
  broken: number;
}

/** How a first run tells whether a project keeps a convention or a piece of advice. */
export interface Score<Options = Record<string, unknown>> {
  /** Completes "18 of 700 …". */
  says: string;
  /** `findings` are the rule's in this file. */
  tally(file: FileFacts, findings: readonly Span[], options: Options): Tally;
}

export function outermostFunctions({ functions }: FileFacts): FunctionFact[] {
  return functions.filter(({ nested }) => !nested);
}

export function tallyFile(findings: readonly Span[]): Tally {
  return findings.length > 0 ? { kept: 0, broken: 1 } : { kept: 1, broken: 0 };
}

/** Each function is one place, and so is each finding outside them. Both lists are in the order of the text. */
export function tallyFunctions(functions: readonly Span[], findings: readonly Span[]): Tally {
  const broken = new Set<Span>();
  let outside = 0;
  let next = 0;
  for (const { start } of findings) {
    while ((functions[next]?.end ?? Infinity) <= start) next++;
    const owner = functions[next];
    if (owner && owner.start <= start) broken.add(owner);
    else outside++;
  }
  return { kept: functions.length - broken.size, broken: broken.size + outside };
}

export function byFile(says: string): Score<unknown> {
  return { says, tally: (_, findings) => tallyFile(findings) };
}

export function byFunction(
  says: string,
  counts: (fn: FunctionFact, file: FileFacts) => boolean = () => true,
): Score<unknown> {
  return {
    says,
    tally: (file, findings) =>
      tallyFunctions(
        outermostFunctions(file).filter((fn) => counts(fn, file)),
        findings,
      ),
  };
}
