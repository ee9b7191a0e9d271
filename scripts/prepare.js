// What npm runs to make a checkout installable: the build, and what a global install from git lacks for it.
//
// npm prepares a git URL by running `npm install` in a temporary clone, and passes `--global` on to that. So the
// clone gets no dependencies, and is itself installed: unless `--install-links` was given, as a link that outlives it.

import { execFileSync } from "node:child_process";
import { existsSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const { env } = process;
const isGlobal = env.npm_config_global === "true" || env.npm_config_location === "global";
const isTemporaryClone = env._PACOTE_NO_PREPARE_ !== undefined;

const run = (program, ...args) => execFileSync(program, args, { stdio: ["ignore", "ignore", "inherit"] });
const npm = (...args) => run("npm", ...args, "--ignore-scripts", "--no-audit");

const installed = join(env.npm_config_global_prefix ?? "", "lib/node_modules/bashlint");
const isLinked =
  isGlobal && isTemporaryClone && existsSync(installed) && realpathSync(installed) === process.cwd();

if (isLinked) unlinkSync(installed);
if (isGlobal && !existsSync("node_modules/esbuild"))
  npm("ci", "--no-global", "--location=project", "--include=dev", "--include=optional");
run(process.execPath, "scripts/build.js", "--types");
if (isLinked) npm("install", "--global", "--install-links", ".");
