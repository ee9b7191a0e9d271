import { type Command, InvalidArgumentError, Option } from "commander";
import { PRESETS } from "../config/levels.js";
import { FORMAT_NAMES } from "../report/index.js";
import type { LintOptions } from "../runner/options.js";
import type { Shard } from "../runner/discover/shard.js";

/** The flags of every command that reads a project. */
export interface ProjectFlags {
  config?: string | false;
  preset?: LintOptions["preset"];
  framework?: string[];
  rule?: Record<string, string>;
  cache?: boolean;
  cacheDir?: string;
  jobs?: number;
}

export interface CheckFlags extends ProjectFlags {
  fix?: boolean;
  fixUnsafe?: boolean;
  diff?: boolean;
  format?: string[];
  output?: string;
  only?: string[];
  ignorePattern?: string[];
  shellcheck?: boolean;
  quiet?: boolean;
  maxWarnings?: number;
  color?: boolean;
  stdinFilename?: string;
  staged?: boolean;
  changed?: string;
  writeBaseline?: boolean;
  baseline?: boolean;
  watch?: boolean;
  shard?: Shard;
  lsp?: boolean;
}

export function lintOptions(flags: CheckFlags): LintOptions {
  const { config, preset, only, shellcheck, quiet, cache, cacheDir, jobs } = flags;
  const frameworks = flags.framework;
  const baseline = flags.baseline !== false && !flags.writeBaseline;
  return {
    config,
    preset,
    frameworks,
    rules: flags.rule,
    only,
    ignorePatterns: flags.ignorePattern,
    shellcheck,
    quiet,
    baseline,
    cache,
    cacheDir,
    jobs,
  };
}

export function addProjectFlags(command: Command): Command {
  return command
    .optionsGroup("Configuration:")
    .option("-c, --config <file>", "use this configuration file")
    .option("--no-config", "use no configuration file, and so run no plugin")
    .addOption(new Option("--preset <name>", "replace 'extends'").choices(PRESETS))
    .option("--framework <name>", "replace 'frameworks'; 'none' for no preset", commaList)
    .option("--rule <id=level>", "set a rule to off, warn or error (repeatable)", ruleLevel)
    .optionsGroup("Speed:")
    .option("--no-cache", "neither read nor write the cache")
    .option("--cache-dir <dir>", "keep the cache here")
    .option("-j, --jobs <n>", "run this many checks at once (default: all cores)", wholeNumber(1))
    .optionsGroup("Options:");
}

export function addCheckFlags(command: Command): Command {
  const option = (flags: string, description: string, ...conflicts: string[]): Option =>
    new Option(flags, description).conflicts(conflicts);
  command
    .optionsGroup("What to check:")
    .option("--only <ids>", "run just these rules, even if off; 'shellcheck' is all of its codes", commaList)
    .option("--ignore-pattern <glob>", "leave out the files that match (repeatable)", repeated)
    .option("--no-shellcheck", "leave ShellCheck out")
    .addOption(
      option("--staged", "lint what is staged for the next commit", "changed", "watch", "writeBaseline"),
    )
    .addOption(
      option("--changed <ref>", "lint the files changed since the merge base with <ref>", "writeBaseline"),
    )
    .addOption(
      option("--shard <i/n>", "lint the i-th of n parts of equal size", "writeBaseline").argParser(shard),
    )
    .option("--stdin-filename <name>", "lint standard input as this file")
    .addOption(option("--watch", "lint again on every change", "writeBaseline", "diff"))
    .optionsGroup("Fixing:")
    .option("--fix", "apply safe fixes")
    .option("--fix-unsafe", "also apply the fixes that may change behaviour")
    .addOption(option("--diff", "print the fixes as a patch, and write nothing", "writeBaseline"))
    .option("--write-baseline", "accept today's findings, so that later runs report only new ones")
    .option("--no-baseline", "report the accepted findings too")
    .optionsGroup("Output:")
    .option("-f, --format <name[:file]>", `${FORMAT_NAMES.join(", ")} (repeatable)`, repeated)
    .option("-o, --output <file>", "write the report here")
    .option("--quiet", "report errors only")
    .option("--max-warnings <n>", "exit 1 on more warnings than this", wholeNumber(-1))
    .option("--color", "use colour even in a pipe")
    .option("--no-color", "never use colour");
  return addProjectFlags(command);
}

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function commaList(value: string, earlier: string[] = []): string[] {
  const items = value.split(/[\s,]+/).filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError("Name at least one.");
  return [...earlier, ...items];
}

function ruleLevel(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, id, level] = /^([^=]+)=(.+)$/.exec(value) ?? [];
  if (!id || !level) throw new InvalidArgumentError("Write ID=LEVEL, such as no-xtrace=warn.");
  return { ...earlier, [id.trim()]: level.trim() };
}

function wholeNumber(least: number): (value: string) => number {
  return (value) => {
    if (/^-?\d+$/.test(value) && Number(value) >= least) return Number(value);
    throw new InvalidArgumentError(`Give a whole number, ${Math.max(least, 0)} or more.`);
  };
}

function shard(value: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(value)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new InvalidArgumentError("Write I/N with I from 1 to N, such as 2/4.");
  return { index, count };
}
