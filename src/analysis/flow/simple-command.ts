import type { SimpleCommand } from "../../syntax/nodes.js";
import { argumentCount } from "../project/calls/arguments.js";
import type { Idioms } from "../project/idioms.js";
import { builtinCall, BUILTINS, commandName } from "../tree/commands.js";
import { enclosingFunction } from "../tree/scope.js";
import { writesOf } from "../tree/variables/writes.js";
import * as effects from "./effects.js";
import type { GraphWriter, Outcome } from "./graph-writer.js";
import type { StepOf } from "./graph.js";
import type { Jumps } from "./jumps.js";
import type { WordSteps } from "./word-steps.js";

interface Writers {
  graph: GraphWriter;
  steps: WordSteps;
  jumps: Jumps;
  idioms: Idioms;
}

/** Adds the steps of a command's words, assignments and redirects, and then its own. */
export function addSimpleCommand(command: SimpleCommand, { graph, steps, jumps, idioms }: Writers): Outcome {
  const { words, assignments, declarations, redirects } = command;
  const writes = writesOf(command, idioms);
  let substitution: StepOf<"fork"> | undefined;
  for (const word of [...words, ...declarations]) steps.expand(word);
  assignments.forEach((assignment, index) => {
    substitution = steps.expand(assignment) ?? substitution;
    const write = words.length === 0 ? writes[index] : undefined;
    if (write) steps.add(effects.writeEffects(write));
  });
  for (const redirect of redirects) steps.expand(redirect);
  // Redirecting to a file can fail, and an author who writes `||` knows of some other way.
  const isSure =
    !hasFallback(command) &&
    redirects.every(({ operator, target }) => /&$|^<</.test(operator) || target.text === "/dev/null");
  if (words.length === 0) {
    if (substitution) substitution.seenAt = graph.steps.length;
    const name = assignments.length > 0 ? "=" : ">";
    return graph.split(
      { effect: "builtin", name },
      command,
      isSure && !substitution ? "succeeds" : undefined,
    );
  }

  steps.add(effects.commandMentions(command));
  for (const write of writes) steps.add(effects.writeEffects(write));
  steps.add(effects.builtinEffects(command));
  const call = builtinCall(command);
  const name = call && BUILTINS.has(call.name) ? call.name : commandName(command);
  if (name === undefined || !BUILTINS.has(name)) {
    const environment =
      assignments.length > 0 ? { environment: assignments.map(({ name }) => name.text) } : {};
    return graph.split(
      { effect: "call", name, count: argumentCount(words.slice(1)), ...environment },
      command,
    );
  }
  // In a script that is run, and not sourced, `return` fails.
  const mayFail = name === "return" && hasFallback(command) && !enclosingFunction(command);
  const failed = mayFail ? jumps.mayLeave(command) : [];
  if (jumps.add(command, name, call?.args ?? [])) return { succeeded: [], failed };
  const succeeds = isSure && effects.alwaysSucceeds(command, name, call?.args ?? []);
  const only = name === "false" ? "fails" : succeeds ? "succeeds" : undefined;
  return graph.split({ effect: "builtin", name }, command, only);
}

/** Whether `||` comes right after the command. */
function hasFallback({ parent }: SimpleCommand): boolean {
  if (parent.type !== "Pipeline") return false;
  const { pipelines, operators } = parent.parent;
  return operators[pipelines.indexOf(parent)]?.text === "||";
}
