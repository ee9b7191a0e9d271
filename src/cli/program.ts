import { Command, Option } from "commander";
import { didYouMean, nearestName } from "../analysis/nearest.js";
import { InputError } from "../source/input-error.js";
import { VERSION } from "../source/installation.js";
import { disk } from "../source/tree.js";
import { checkCommand } from "./check.js";
import { addCheckFlags, addProjectFlags } from "./flags.js";
import { EXIT, tell } from "./terminal.js";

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
      .argument("[paths...]", "files and directories; '-' is standard input (default: .)")
      .action(action(async () => checkCommand));
  const reads = (usage: string, description: string): Command =>
    addProjectFlags(program.command(usage).description(description));

  lints(program)
    .description("Lint bash libraries: their conventions, their files together, ShellCheck and 'bash -n'.")
    .version(VERSION)
    .addHelpText(
      "after",
      "\nExit codes: 0 no errors; 1 errors, or too many warnings; 2 bashlint could not do its job.",
    );
  lints(program.command("check").description("lint (the default command)"));
  reads("rules [id]", "list the rules, or explain one")
    .addOption(format("text", "json"))
    .action(action(async () => (await import("./rules.js")).rulesCommand));
  reads("config [file]", "show the settings, role and presets in force for a file, and why")
    .addOption(format("text", "json"))
    .action(action(async () => (await import("./config.js")).configCommand));

  const [first = ""] = args;
  const names = program.commands.map((command) => command.name());
  if (names.includes(first) && disk.status(first))
    tell(`running the command '${first}'; to lint that path, write ./${first}`);
  const meant =
    /^[a-z]+$/.test(first) && !names.includes(first) && !disk.status(first)
      ? nearestName(first, names)
      : undefined;
  if (meant) throw new InputError(`'${first}' is neither a command nor a file.${didYouMean(meant)}`);

  await program.parseAsync(args, { from: "user" });
  return exitCode;
}
