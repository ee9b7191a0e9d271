import type { Span } from "../../source/span.js";
import type {
  AndOrList,
  ArithmeticFor,
  Case,
  Command,
  Conditional,
  For,
  FunctionDefinition,
  If,
  List,
  Pipeline,
  Script,
  SimpleCommand,
  While,
  Word,
} from "../../syntax/nodes.js";
import { memoize, memoizeWeakly } from "../memo.js";
import { argumentCount } from "../project/calls/arguments.js";
import type { Idioms } from "../project/idioms.js";
import { builtinCall, BUILTINS, commandName } from "../tree/commands.js";
import { enclosingFunction } from "../tree/scope.js";
import { writesOf } from "../tree/variables/writes.js";
import { literalValue, soleExpansion } from "../tree/words.js";
import * as effects from "./effects.js";
import {
  caughtBy,
  either,
  GraphWriter,
  joined,
  type Loose,
  nowhere,
  type Outcome,
  type Surroundings,
} from "./graph-writer.js";
import type { Graph, StepOf } from "./graph.js";
import { WordSteps } from "./word-steps.js";

type Fork = StepOf<"fork">;

interface Loop {
  breaks: Loose[];
  continues: Loose[];
}

const graphsOf = memoizeWeakly((owner: FunctionDefinition | Script) =>
  memoize((idioms: Idioms) => build(owner, idioms)),
);

/** A rule's `check` that asks for it gets the graph which the file's facts hold. */
export function buildGraph(owner: FunctionDefinition | Script, idioms: Idioms): Graph {
  return graphsOf(owner)(idioms);
}

function build(owner: FunctionDefinition | Script, idioms: Idioms): Graph {
  const builder = new Builder(idioms);
  builder.shell(owner, () =>
    owner.type === "Script" ? builder.list(owner.body) : builder.command(owner.body),
  );
  return builder.graph.steps;
}

/** Whether `||` comes right after the command. */
function hasFallback({ parent }: SimpleCommand): boolean {
  if (parent.type !== "Pipeline") return false;
  const { pipelines, operators } = parent.parent;
  return operators[pipelines.indexOf(parent)]?.text === "||";
}

class Builder {
  readonly graph = new GraphWriter();
  readonly #idioms: Idioms;
  readonly #words: WordSteps;
  /** Those around the current command, in its own shell; innermost last. */
  #loops: Loop[] = [];
  /** The edges by which `return`, and in a subshell `exit`, leave. */
  #left = nowhere();
  #inSubshell = false;

  constructor(idioms: Idioms) {
    this.#idioms = idioms;
    this.#words = new WordSteps(this.graph, idioms, (kind, node) =>
      this.#fork(kind, node, () => this.list(node.body)),
    );
  }

  /** A function, file or subshell, with its two ends. */
  shell({ end }: Span, body: () => Outcome): void {
    const outer = { loops: this.#loops, left: this.#left };
    this.#loops = [];
    this.#left = nowhere();
    const { succeeded, failed } = either(body(), this.#left);
    for (const edges of [succeeded, failed]) {
      this.graph.loose = edges;
      this.graph.add({ effect: "end", failed: edges === failed }, { start: end, end });
    }
    this.#loops = outer.loops;
    this.#left = outer.left;
  }

  #fork(kind: Fork["kind"], span: Span, body: () => Outcome): Fork {
    const { graph } = this;
    const subshell = graph.steps.length;
    const fork: Fork = graph.add({ effect: "fork", kind, inside: subshell + 1 }, span);
    const parent = graph.take();
    const outer = this.#inSubshell;
    this.#inSubshell = true;
    graph.within({ subshell }, () => this.shell(span, body));
    this.#inSubshell = outer;
    graph.loose = parent;
    return fork;
  }

  list({ statements }: List): Outcome {
    let outcome: Outcome = { succeeded: this.graph.take(), failed: [] };
    for (const statement of statements) {
      this.graph.after(outcome);
      if (!statement.background) outcome = this.#andOr(statement);
      else {
        this.#fork("background", statement, () => this.#andOr(statement));
        outcome = this.graph.split({ effect: "status", of: "&" }, statement, "succeeds");
      }
    }
    return outcome;
  }

  #andOr({ pipelines, operators, end }: AndOrList): Outcome {
    let outcome = nowhere();
    pipelines.forEach((pipeline, index) => {
      const operator = operators[index - 1]?.text;
      if (operator === "&&") this.graph.loose = outcome.succeeded.splice(0);
      if (operator === "||") this.graph.loose = caughtBy(end, outcome.failed.splice(0));
      const isTested = index < pipelines.length - 1 || pipeline.negated;
      const surroundings: Surroundings = {
        ...(isTested && { tested: true }),
        ...(operator && { conditional: true }),
      };
      outcome = either(
        outcome,
        this.graph.within(surroundings, () => this.#pipeline(pipeline)),
      );
    });
    return outcome;
  }

  #pipeline(pipeline: Pipeline): Outcome {
    const { graph } = this;
    const { commands, negated } = pipeline;
    let outcome: Outcome;
    if (commands.length === 1) outcome = this.command(commands[0] as Command);
    else {
      const forks = commands.map((command, index) =>
        this.#fork(index < commands.length - 1 ? "pipe" : "last-in-pipe", command, () =>
          this.command(command),
        ),
      );
      for (const fork of forks) fork.seenAt = graph.steps.length;
      outcome = graph.split({ effect: "status", of: "pipeline" }, pipeline);
    }
    if (!negated) return outcome;
    graph.loose = outcome.succeeded;
    const failure = graph.split({ effect: "status", of: "!" }, pipeline, "fails");
    graph.loose = outcome.failed;
    return either(failure, graph.split({ effect: "status", of: "!" }, pipeline, "succeeds"));
  }

  command(command: Command): Outcome {
    const { graph } = this;
    if (command.type === "SimpleCommand") return this.#simple(command);
    for (const redirect of command.redirects) this.#words.expand(redirect);
    switch (command.type) {
      case "BraceGroup":
        return this.list(command.body);
      case "Subshell":
        this.#fork("subshell", command, () => this.list(command.body)).seenAt = graph.steps.length;
        return graph.split({ effect: "status", of: "subshell" }, command);
      case "Coproc":
        this.#fork("background", command, () => this.command(command.body));
        return graph.split({ effect: "status", of: "&" }, command, "succeeds");
      case "FunctionDefinition":
        graph.add({ effect: "define", name: command.name.text }, command);
        return graph.split({ effect: "status", of: "function" }, command, "succeeds");
      case "If":
        return this.#if(command);
      case "Case":
        return this.#case(command);
      case "While":
      case "For":
      case "ArithmeticFor":
        return this.#loop(command);
      case "Conditional":
        return this.#conditional(command);
      case "ArithmeticCommand":
        this.#words.arithmetic(command, command.expression);
        return graph.split({ effect: "builtin", name: "((" }, command);
      case "Unreadable":
        graph.add({ effect: "unknown", touches: "anything" }, command);
        // It may hold a `return`.
        this.#left.succeeded.push(...this.#mayLeave(command));
        return graph.split({ effect: "call" }, command);
    }
  }

  #mayLeave(span: Span): Loose[] {
    const { succeeded, failed } = this.graph.split({ effect: "branch" }, span);
    this.graph.loose = succeeded;
    return failed;
  }

  #sometimes<Result>(write: () => Result): Result {
    return this.graph.within({ conditional: true }, write);
  }

  #condition(condition: List): Outcome {
    const { succeeded, failed } = this.graph.within({ tested: true }, () => this.list(condition));
    return { succeeded, failed: caughtBy("condition", failed) };
  }

  #if(command: If): Outcome {
    const { graph } = this;
    let outcome = nowhere();
    command.branches.forEach(({ condition, body }, index) => {
      const test = index > 0 ? this.#sometimes(() => this.#condition(condition)) : this.#condition(condition);
      graph.loose = test.succeeded;
      outcome = either(
        outcome,
        this.#sometimes(() => this.list(body)),
      );
      graph.loose = test.failed;
    });
    const { otherwise } = command;
    const rest = otherwise
      ? this.#sometimes(() => this.list(otherwise))
      : graph.split({ effect: "status", of: "if" }, command, "succeeds");
    return either(outcome, rest);
  }

  #case(command: Case): Outcome {
    const { graph } = this;
    this.#words.expand(command.word);
    let outcome = nowhere();
    let fallsThrough: Loose[] = [];
    for (const item of command.items) {
      this.#sometimes(() => {
        for (const pattern of item.patterns) this.#words.expand(pattern);
        const matchesAll = item.patterns.some(({ text }) => text === "*");
        const match = graph.split({ effect: "branch" }, item, matchesAll ? "succeeds" : undefined);
        graph.loose = joined(match.succeeded, fallsThrough);
        const ran =
          item.body.statements.length > 0
            ? this.list(item.body)
            : graph.split({ effect: "status", of: "case" }, item, "succeeds");
        const terminator = item === command.items.at(-1) ? undefined : item.terminator?.text;
        const goesOn =
          terminator === ";&" || terminator === ";;&" ? joined(ran.succeeded, ran.failed) : undefined;
        if (!goesOn) outcome = either(outcome, ran);
        fallsThrough = terminator === ";&" ? (goesOn ?? []) : [];
        graph.loose = terminator === ";;&" ? joined(match.failed, goesOn ?? []) : match.failed;
      });
    }
    return either(outcome, graph.split({ effect: "status", of: "case" }, command, "succeeds"));
  }

  #loop(command: While | For | ArithmeticFor): Outcome {
    const { graph } = this;
    if (command.type === "For") {
      for (const word of command.words ?? []) this.#words.expand(word);
      if (!command.words) graph.add({ effect: "read", name: "@", use: "value" }, command.variable);
    }
    // Its three parts are taken as one, before the first round.
    if (command.type === "ArithmeticFor") this.#words.arithmetic(command, command.expression, true);
    const loop: Loop = { breaks: [], continues: [] };
    this.#loops.push(loop);
    const head = graph.steps.length;
    let test: Outcome;
    if (command.type === "While") test = this.#condition(command.condition);
    else {
      const isEndless = command.type === "ArithmeticFor" && /;\s*;/.test(command.expression.text);
      if (command.type === "ArithmeticFor") this.#words.add(effects.arithmeticReads(command.expression));
      test = graph.split({ effect: "branch" }, command, isEndless ? "succeeds" : undefined);
    }
    const isUntil = command.type === "While" && command.keyword === "until";
    graph.loose = isUntil ? test.failed : test.succeeded;
    this.#sometimes(() => {
      if (command.type === "For") this.#words.write(command);
      graph.after(this.list(command.body));
    });
    graph.loose = joined(graph.loose, loop.continues);
    graph.leadTo(head);
    this.#loops.pop();
    graph.loose = joined(isUntil ? test.succeeded : test.failed, loop.breaks);
    return graph.split({ effect: "status", of: "loop" }, command);
  }

  #conditional(command: Conditional): Outcome {
    const lazyFrom = command.words.findIndex(({ text }) => text === "&&" || text === "||");
    command.words.forEach((word, index) =>
      lazyFrom !== -1 && index > lazyFrom
        ? this.#sometimes(() => this.#words.expand(word))
        : this.#words.expand(word),
    );
    this.#words.add(effects.commandMentions(command));
    return this.graph.split({ effect: "builtin", name: "[[" }, command);
  }

  #simple(command: SimpleCommand): Outcome {
    const { graph } = this;
    const { words, assignments, declarations, redirects } = command;
    const writes = writesOf(command, this.#idioms);
    let substitution: Fork | undefined;
    for (const word of [...words, ...declarations]) this.#words.expand(word);
    assignments.forEach((assignment, index) => {
      substitution = this.#words.expand(assignment) ?? substitution;
      const write = words.length === 0 ? writes[index] : undefined;
      if (write) this.#words.add(effects.writeEffects(write));
    });
    for (const redirect of redirects) this.#words.expand(redirect);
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

    this.#words.add(effects.commandMentions(command));
    for (const write of writes) this.#words.add(effects.writeEffects(write));
    this.#words.add(effects.builtinEffects(command));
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
    const failed = mayFail ? this.#mayLeave(command) : [];
    if (this.#jumps(command, name, call?.args ?? [])) return { succeeded: [], failed };
    const succeeds = isSure && effects.alwaysSucceeds(command, name, call?.args ?? []);
    const only = name === "false" ? "fails" : succeeds ? "succeeds" : undefined;
    return graph.split({ effect: "builtin", name }, command, only);
  }

  /** Adds a command after which the next one does not run, if this is one. */
  #jumps(command: SimpleCommand, name: string, args: Word[]): boolean {
    const { graph } = this;
    const [first] = args;
    if (name === "break" || name === "continue") {
      const levels = Number(literalValue(first) ?? 1) || 1;
      const loop = this.#loops.at(-Math.min(levels, this.#loops.length));
      if (!loop) return false;
      const { succeeded } = graph.split({ effect: "builtin", name }, command, "succeeds");
      (name === "break" ? loop.breaks : loop.continues).push(...succeeded);
      return true;
    }
    const replacesShell = name === "exec" && args.some((word) => !literalValue(word)?.startsWith("-"));
    if (name !== "return" && name !== "exit" && !replacesShell) return false;
    const given = replacesShell ? undefined : first ? literalValue(first) : "last";
    const passesOn = given === "last" || soleExpansion(first)?.name === "?";
    const status = passesOn ? "last" : /^\d+$/.test(given ?? "") ? Number(given) % 256 : undefined;
    const only = typeof status !== "number" ? undefined : status === 0 ? "succeeds" : "fails";
    const effect = name === "return" ? name : "exit";
    const outcome = graph.split({ effect, status, ...(replacesShell && { byExec: true }) }, command, only);
    if (name === "return" || this.#inSubshell) this.#left = either(this.#left, outcome);
    return true;
  }
}
