import type { FileFacts } from "../project/facts.js";
import type { Reference } from "../project/linking/references.js";
import type { Project } from "../project/project.js";
import { type Body, type Site, stepAt, topLevelOf } from "../summary/bodies.js";
import { type Event, eventsOf, loadsOrDefines } from "./events.js";
import { type Locals, ReadonlyVariables } from "./readonly.js";
import { UndoableMap } from "./undoable-map.js";

/** A step, as one program comes to it. */
export interface Arrival extends Site {
  entry: FileFacts;
  /** The step of the script's own file that leads there, if that is in another file. */
  from: Site | undefined;
  /** It runs whenever the program gets that far: no branch on the way decides it. */
  isCertain: boolean;
}

/** A call of a function that the project has, and the program does not have at that point. */
export interface EarlyCall extends Arrival {
  reference: Reference;
  /** Where the script's own file goes on to load or define it, if it does. */
  later: Site | undefined;
}

/** A step that changes, or hides, a readonly variable. */
export interface RefusedWrite extends Arrival {
  name: string;
  since: Site;
}

export interface Program {
  earlyCalls: EarlyCall[];
  refusedWrites: RefusedWrite[];
  /** How many events were followed. */
  work: number;
  /** It took more work than was allowed, so the rest of it was not followed. */
  isCutShort: boolean;
}

/** How the program came to the body that it is in. */
interface Frame {
  /** False in code that only may run. What that loads counts, but nothing in it is a fault. */
  isJudged: boolean;
  /** An unknown import here does not end the judging: a computed command may not have run it, or a call has said what it loads. */
  isGuess: boolean;
  isCertain: boolean;
  /** The body has run before. */
  isRepeat: boolean;
  from: Site | undefined;
  locals: Locals | undefined;
}

/** What a function's name means so far. */
interface Defined {
  body: Body;
  /** The step of the script's own file that led to it. */
  from: Site;
  /** What the name meant before, if this definition may not have run. */
  other: Defined | undefined;
  /** A call of the name runs this body, and no other. */
  isSure: boolean;
}

/** A piece of the walk. It yields each piece that must be finished before it goes on. */
type Walk = Generator<Walk, void, void>;

/** A body is followed again only if more has become readonly, and at most so often. */
const MOST_VISITS = 3;

/**
 * Follows a script in the order of its steps, into what it loads and calls. Loads count generously: one in a
 * branch counts for all that comes after it. So the first call of a function is the one that lacks the most.
 */
export function followProgram(entry: FileFacts, project: Project, mostWork: number): Program {
  const eventsIn = eventsOf(project);
  const program: Program = { earlyCalls: [], refusedWrites: [], work: 0, isCutShort: false };
  const functions = new UndoableMap<string, Defined>();
  const visits = new UndoableMap<Body, { count: number; version: number; isGuess: boolean }>();
  const running = new Set<Body>();
  const readonly = new ReadonlyVariables();
  /** The functions that load or define something, and that no computed command has had the chance to run. */
  let loaders: Body[] = [];
  let hasMetOutsider = false;

  const ownStep = (event: Event, frame: Frame): Site | undefined =>
    event.body.file === entry ? event : frame.from;
  const arrival = (event: Event, frame: Frame): Arrival => ({
    body: event.body,
    index: event.index,
    entry,
    from: event.body.file === entry ? undefined : frame.from,
    isCertain: frame.isCertain && !stepAt(event).conditional,
  });
  const perhaps = (frame: Frame): Frame => ({ ...frame, isJudged: false });
  const guessed = (frame: Frame): Frame => ({ ...frame, isJudged: false, isGuess: true });

  function* enter(body: Body, event: Event, outer: Frame, hasScope: boolean, mayRepeat: boolean): Walk {
    const known = visits.get(body);
    const count = known?.count ?? 0;
    const isWorthRepeating = mayRepeat && count < MOST_VISITS && known?.version !== readonly.version;
    const showsMore = outer.isJudged ? count === 0 || isWorthRepeating : known?.isGuess && !outer.isGuess;
    if (running.has(body) || (known && !showsMore)) return;
    visits.set(body, {
      count: count + Number(outer.isJudged),
      version: readonly.version,
      isGuess: outer.isGuess,
    });
    const isInBranch = stepAt(event).conditional === true;
    const before = readonly.bindings.changes;
    const locals: Locals = new Map();
    running.add(body);
    yield follow(eventsIn(body), {
      ...outer,
      isCertain: outer.isCertain && !isInBranch,
      isRepeat: count > 0,
      from: ownStep(event, outer),
      locals: hasScope ? locals : outer.locals,
    });
    running.delete(body);
    readonly.leave(locals);
    if (isInBranch) readonly.bindings.undoTo(before);
  }

  function* call(event: Event & { kind: "call" }, frame: Frame): Walk {
    const known = functions.get(event.reference.name);
    if (!known && frame.isJudged && !hasMetOutsider)
      program.earlyCalls.push({ reference: event.reference, later: undefined, ...arrival(event, frame) });
    const inner = event.imports ? guessed(frame) : known?.isSure ? frame : perhaps(frame);
    for (let one = known; one; one = one.other, program.work++)
      yield enter(one.body, event, inner, true, true);
  }

  function* subshell(events: readonly Event[], frame: Frame): Walk {
    const before = {
      functions: functions.changes,
      visits: visits.changes,
      bindings: readonly.bindings.changes,
    };
    const hadMetOutsider = hasMetOutsider;
    const hadLoaders = loaders;
    yield follow(events, frame);
    // Whatever loaded something here must load it again.
    if (functions.changes > before.functions || hasMetOutsider !== hadMetOutsider) {
      visits.undoTo(before.visits);
      loaders = hadLoaders;
    }
    functions.undoTo(before.functions);
    readonly.bindings.undoTo(before.bindings);
    hasMetOutsider = hadMetOutsider;
  }

  function define(event: Event & { kind: "define" }, frame: Frame): void {
    const { defined: body } = event;
    const name = body.function?.name ?? "";
    const known = functions.get(name);
    if (known?.body === body) return;
    const other = frame.isJudged && frame.isCertain && !stepAt(event).conditional ? undefined : known;
    functions.set(name, {
      body,
      other,
      isSure: frame.isJudged && !other,
      from: ownStep(event, frame) ?? event,
    });
    if (loadsOrDefines(body, project)) loaders.push(body);
  }

  function touch(event: Event & { kind: "variable" }, frame: Frame): void {
    const binding = frame.isJudged ? readonly.take(event, frame.locals) : undefined;
    if (!binding?.since) return;
    const found = arrival(event, frame);
    if ((frame.isRepeat || binding.isTested) && (event.isOptional || !found.isCertain)) return;
    program.refusedWrites.push({ ...found, name: event.name, since: binding.since });
  }

  function* follow(events: readonly Event[], frame: Frame): Walk {
    for (const event of events) {
      program.work++;
      // A guard may be there to stop a second run.
      if (frame.isRepeat && event.isOptional && event.kind !== "variable") continue;
      if (event.kind === "define") define(event, frame);
      else if (event.kind === "variable") touch(event, frame);
      else if (event.kind === "outsider") hasMetOutsider ||= event.byEval ?? !frame.isGuess;
      else if (event.kind === "subshell") yield subshell(event.events, frame);
      else if (event.kind === "load") {
        const { loaded, how, byFunction } = event;
        yield enter(loaded, event, how === "perhaps" ? perhaps(frame) : frame, byFunction, how === "again");
      } else if (event.kind === "computed") {
        const pending = loaders;
        loaders = [];
        program.work += pending.length;
        for (const body of pending) yield enter(body, event, guessed(frame), true, false);
      } else yield call(event, event.reference.kind === "command" ? frame : perhaps(frame));
    }
  }

  function* run(): Walk {
    const top = topLevelOf(entry);
    const frame: Frame = {
      isJudged: true,
      isGuess: false,
      isCertain: true,
      isRepeat: false,
      from: undefined,
      locals: undefined,
    };
    for (const file of project.idioms.preloadedFiles.flatMap((path) => project.file(path) ?? []))
      yield follow(eventsIn(topLevelOf(file)), perhaps(frame));
    running.add(top);
    yield follow(eventsIn(top), frame);
  }

  // With a stack of its own: chains of calls and imports can be thousands deep.
  const stack = [run()];
  for (let walk = stack.at(-1); walk && program.work <= mostWork; walk = stack.at(-1)) {
    const { done, value } = walk.next();
    if (done) stack.pop();
    else stack.push(value);
  }
  program.isCutShort = stack.length > 0;
  for (const early of program.earlyCalls) early.later = functions.get(early.reference.name)?.from;
  return program;
}
