// What `bashlint` starts. It is CommonJS, which Node gets to 10 ms sooner than an ES module, and it
// loads nothing until it must, so that `--version` costs no more than starting Node.
import type { main } from "./main.js";

/** Set by the build. */
declare const PACKAGE_VERSION: string;

/** The function that scripts/build.js wraps the bundle in. */
type Bundle = (
  module: { exports: { main?: typeof main } },
  load: NodeJS.Require,
  url: string,
  importModule: (url: string) => Promise<unknown>,
) => void;

const fs = process.getBuiltinModule("node:fs");

/** The bundle comes with its bytecode. V8 turns down that of another version, and then compiles as usual. */
function loadBundle(): typeof main | undefined {
  const filename = `${__dirname}/program.cjs`;
  const { Script } = process.getBuiltinModule("node:vm");
  const script = new Script(fs.readFileSync(filename, "latin1"), { filename, cachedData: bytecode() });
  const module: Parameters<Bundle>[0] = { exports: {} };
  const url = process.getBuiltinModule("node:url").pathToFileURL(filename).href;
  (script.runInThisContext() as Bundle)(module, require, url, (name) => import(name));
  return module.exports.main;
}

function bytecode(): Buffer | undefined {
  try {
    // V8 checks its own version, but Node patches V8 without changing that.
    return fs.readFileSync(`${__dirname}/program.${process.version}-${process.arch}.bytecode`);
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
  void loadBundle()?.(args).then((code) => {
    process.exitCode = code;
    // Left to end by itself, Node first takes its whole heap apart. A failed write is heard of within one turn.
    setImmediate(() => {
      if (process.stdout.writableLength + process.stderr.writableLength === 0) process.exit();
    });
  });
}
