/** Set by the build. */
declare const PACKAGE_VERSION: string;

// Nothing else is loaded until it is needed, so that `--version` costs no more than starting Node.
const args = process.argv.slice(2);
if (args.length === 1 && (args[0] === "--version" || args[0] === "-V")) {
  process.getBuiltinModule("node:fs").writeSync(1, `${PACKAGE_VERSION}\n`);
} else {
  const { main } = await import("./main.js");
  process.exitCode = await main(args);
}

export {};
