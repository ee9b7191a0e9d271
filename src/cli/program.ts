import { Argument, Command, Option } from "commander";
import { didYouMean, nearestName } from "../analysis/intent/nearest.js";
import { InputError } from "../source/input-error.js";
import { VERSION } from "../source/installation.js";
import { disk } from "../source/tree.js";
import { checkCommand } from "./check.js";
import { addCheckFlags, addProjectFlags } from "./flags.js";
import { EXIT, tell } from "./terminal.js";

/** What other tools have as commands. */
const OTHER_TOOLS_COMMANDS = new Map([
  ["fix", "bashlint --fix"],
  ["lint", "bashlint check"],
  ["help", "bashlint --help"],
  ["version", "bashlint --version"],
]);

export async function runProgram(args: string[]): Promise<number> {
  let exitCode: number = EXIT.clean;
  /** Commands other than `check` are loaded only when they run. */
  const action =
    <Args extends unknown[]>(load: () => Promise<(...args: Args) => number | Promise<number>>) =>
    async (...given: unknown[]): Promise<void> => {
      exitCode = await (await load())(...(given as Args));
    };
  const format = (...names: string[]): Option =>
    new Option("-f, --format <name>", "the output's format").choices(names).default(names[0]);

  const program = new Command("bashlint")
    .enablePositionalOptions()
    .exitOverride()
    .helpCommand(false)
    .configureOutput({
      outputError: (message) =>
        tell(
          message
            .trim()
            .replace(/^error: /, "")
            .replace("\n(Did", " (Did"),
        ),
    });
  const lints = (command: Command): Command =>
    addCheckFlags(command)
      .argument("[paths...]", "files, directories and globs; '-' is standard input (default: .)")
      .action(action(async () => checkCommand));
  const reads = (usage: string, description: string): Command =>
    addProjectFlags(program.command(usage).description(description));

  lints(program)
    .description("Lint bash libraries: their conventions, their files together, ShellCheck and 'bash -n'.")
    .optionsGroup("Editors:")
    .addOption(new Option("--lsp", "be a language server on standard input and output"))
    .addOption(new Option("--stdio").implies({ lsp: true }).hideHelp())
    .optionsGroup("Options:")
    .version(VERSION)
    .addHelpText(
      "after",
      "\nExit codes: 0 no errors; 1 errors, or too many warnings; 2 bashlint could not do its job.",
    );
  lints(program.command("check").description("lint (the default command)"));
  program
    .command("init [dir]")
    .description("write a .bashlintrc inferred from the code")
    .action(action(async () => (await import("./init.js")).initCommand));
  reads("rules [id]", "list the rules, or explain one")
    .addOption(format("text", "json"))
    .action(action(async () => (await import("./rules.js")).rulesCommand));
  reads("config [file]", "show the settings, role and presets in force for a file, and why")
    .addOption(format("text", "json"))
    .action(action(async () => (await import("./config.js")).configCommand));
  reads("functions [paths...]", "list the functions")
    .addOption(format("text", "json"))
    .action(action(async () => (await import("./analyser/functions.js")).functionsCommand));
  reads("doc [name]", "show one function's usage, or print a Markdown reference of the library")
    .option("-o, --output <file>", "write it here")
    .action(action(async () => (await import("./analyser/doc.js")).docCommand));
  reads("requires [paths...]", "list each Requires: token and what meets it")
    .addOption(format("text", "json"))
    .action(action(async () => (await import("./analyser/requires.js")).requiresCommand));
  reads("graph [paths...]", "print the graph of imports")
    .option("--calls", "print the graph of calls instead")
    .addOption(format("mermaid", "dot", "json"))
    .action(action(async () => (await import("./analyser/graph.js")).graphCommand));
  program
    .command("hook")
    .description("add bashlint to git's pre-commit hook, or take it out")
    .addArgument(new Argument("<install|uninstall>").choices(["install", "uninstall"]))
    .option("--fix", "have the hook apply and stage the safe fixes")
    .action(action(async () => (await import("./hook.js")).hookCommand));
  program
    .command("runtime")
    .description("print the bash runtime's path, or copy the runtime into a directory")
    .addArgument(new Argument("<path|install>").choices(["path", "install"]))
    .argument("[dir]", "where to install it")
    .option("--force", "overwrite a copy that has been changed")
    .action(action(async () => (await import("./runtime.js")).runtimeCommand));

  const [first = ""] = args;
  const names = program.commands.map((command) => command.name());
  // Scripts run `runtime path` each time they start, and it could mean nothing else.
  const isPlain = args.join(" ") === "runtime path";
  if (names.includes(first) && !isPlain && disk.status(first))
    tell(`running the command '${first}'; to lint that path, write ./${first}`);
  if (/^[a-z]+$/.test(first) && !names.includes(first) && !disk.status(first)) {
    const meant = OTHER_TOOLS_COMMANDS.get(first) ?? nearestName(first, names);
    if (meant) throw new InputError(`'${first}' is neither a command nor a file.${didYouMean(meant)}`);
  }

  await program.parseAsync(args, { from: "user" });
  return exitCode;
}
