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
  While,
} from "../../syntax/nodes.js";
import { memoize, memoizeWeakly } from "../memo.js";
import type { Idioms } from "../project/idioms.js";
import type { ParsedFile } from "../tree/file.js";
import type { Scope } from "../tree/variables/scopes.js";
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
import { Jumps, type Loop } from "./jumps.js";
import { addSimpleCommand } from "./simple-command.js";
import { WordSteps } from "./word-steps.js";

type Fork = StepOf<"fork">;

const graphsOf = memoizeWeakly((owner: FunctionDefinition | Script) =>
  memoize((idioms: Idioms) => build(owner, idioms)),
);

/** A rule's `check` that asks for it gets the graph which the file's facts hold. */
export function buildGraph(owner: FunctionDefinition | Script, idioms: Idioms): Graph {
  return graphsOf(owner)(idioms);
}

export function graphOf({ function: fn }: Scope, { script, idioms }: ParsedFile): Graph {
  return buildGraph(fn ?? script, idioms);
}

function build(owner: FunctionDefinition | Script, idioms: Idioms): Graph {
  const builder = new Builder(idioms);
  builder.shell(owner, false, () =>
    owner.type === "Script" ? builder.list(owner.body) : builder.command(owner.body),
  );
  return builder.graph.steps;
}

class Builder {
  readonly graph = new GraphWriter();
  readonly #idioms: Idioms;
  readonly #words: WordSteps;
  #jumps = new Jumps(this.graph, false);

  constructor(idioms: Idioms) {
    this.#idioms = idioms;
    this.#words = new WordSteps(this.graph, idioms, (kind, node) =>
      this.#fork(kind, node, () => this.list(node.body)),
    );
  }

  /** A function, file or subshell, with its two ends. */
  shell({ end }: Span, isSubshell: boolean, body: () => Outcome): void {
    const outer = this.#jumps;
    this.#jumps = new Jumps(this.graph, isSubshell);
    const { succeeded, failed } = either(body(), this.#jumps.left);
    for (const edges of [succeeded, failed]) {
      this.graph.loose = edges;
      this.graph.add({ effect: "end", failed: edges === failed }, { start: end, end });
    }
    this.#jumps = outer;
  }

  #fork(kind: Fork["kind"], span: Span, body: () => Outcome): Fork {
    const { graph } = this;
    const subshell = graph.steps.length;
    const fork: Fork = graph.add({ effect: "fork", kind, inside: subshell + 1 }, span);
    const parent = graph.take();
    graph.within({ subshell }, () => this.shell(span, true, body));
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
    if (command.type === "SimpleCommand")
      return addSimpleCommand(command, {
        graph,
        steps: this.#words,
        jumps: this.#jumps,
        idioms: this.#idioms,
      });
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
        this.#jumps.left.succeeded.push(...this.#jumps.mayLeave(command));
        return graph.split({ effect: "call" }, command);
    }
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
    this.#jumps.loops.push(loop);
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
    this.#jumps.loops.pop();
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
}
