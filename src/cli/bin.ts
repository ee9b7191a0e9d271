// What `bashlint` starts. It is CommonJS, which Node gets to 10 ms sooner than an ES module, and it
// loads nothing until it must, so that `--version` costs no more than starting Node.
import type { doFirst } from "./first.js";
import type { main } from "./main.js";

/** Set by the build. */
declare const PACKAGE_VERSION: string;

/** Gives each of a part's modules that others import, by its path in the repository. */
type Modules = Record<string, () => unknown>;

/** The function that scripts/build-parts.js wraps each part of the program in. */
type Part = (
  module: { exports: Modules },
  load: NodeJS.Require,
  url: string,
  importModule: (url: string) => Promise<unknown>,
  moduleOf: (part: string, path: string) => unknown,
  moduleClass: unknown,
) => void;

const fs = process.getBuiltinModule("node:fs");
const parts = new Map<string, Modules>();

function moduleOf(part: string, path: string): unknown {
  const modules = parts.get(part) ?? loadPart(part);
  parts.set(part, modules);
  return modules[path]?.();
}

/** A part comes with its bytecode. V8 turns down that of another version, and then compiles as usual. */
function loadPart(part: string): Modules {
  const filename = `${__dirname}/${part}.cjs`;
  const { Script } = process.getBuiltinModule("node:vm");
  const script = new Script(fs.readFileSync(filename, "latin1"), { filename, cachedData: bytecode(part) });
  const loaded = { exports: {} };
  const url = process.getBuiltinModule("node:url").pathToFileURL(filename).href;
  (script.runInThisContext() as Part)(
    loaded,
    require,
    url,
    (name) => import(name),
    moduleOf,
    module.constructor,
  );
  return loaded.exports;
}

function bytecode(part: string): Buffer | undefined {
  try {
    // V8 checks its own version, but Node patches V8 without changing that.
    return fs.readFileSync(`${__dirname}/${part}.${process.version}-${process.arch}.bytecode`);
  } catch {
    return undefined;
  }
}

const args = process.argv.slice(2);
if (args.length === 1 && (args[0] === "--version" || args[0] === "-V")) {
  try {
    fs.writeSync(1, `${PACKAGE_VERSION}\n`);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
} else {
  // Until the run says otherwise, so that one that stalls cannot pass.
  process.exitCode = 2;
  (moduleOf("first", "src/cli/first.ts") as { doFirst: typeof doFirst }).doFirst(args);
  const program = moduleOf("program", "src/cli/main.ts") as { main: typeof main };
  void program.main(args).then((code) => {
    process.exitCode = code;
    // Left to end by itself, Node first takes its whole heap apart. A failed write is heard of within one turn.
    setImmediate(() => {
      if (process.stdout.writableLength + process.stderr.writableLength === 0) process.exit();
    });
  });
}
