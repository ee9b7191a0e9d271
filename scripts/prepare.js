// What npm runs to make a checkout installable: the build, and what a global install from git lacks for it.
//
// For a git URL, npm runs `npm install` in a temporary clone, and then packs the clone; both run this script. It
// passes `--global` on to that first step, which then fetches no build tools and installs the clone itself, by
// default as a link. The step also throws away whatever npm has unpacked there so far. So package.json names one
// of `bundleDependencies`: npm unpacks such a package before it starts on its other dependencies.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const { env } = process;
const isGlobal = env.npm_config_global === "true" || env.npm_config_location === "global";
const isFirstStep = env._PACOTE_NO_PREPARE_ !== undefined;

const run = (program, args) => execFileSync(program, args, { stdio: ["ignore", "inherit", "inherit"] });

if (isGlobal && !existsSync("node_modules/esbuild")) {
  const here = ["--no-global", "--location=project"];
  run("npm", ["ci", ...here, "--include=dev", "--include=optional", "--ignore-scripts", "--no-audit"]);
}

if (isGlobal && isFirstStep) {
  const installed = join(env.npm_config_global_prefix ?? "", "lib/node_modules/bashlint");
  // The package would be unpacked through the link, and deleted with the clone.
  if (existsSync(installed) && realpathSync(installed) === process.cwd()) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
} else {
  run(process.execPath, ["scripts/build.js", "--types"]);
}
