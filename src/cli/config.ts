import { resolve } from "node:path";
import { FirstRun } from "../runner/findings/first-run.js";
import { scorer } from "../runner/findings/scorer.js";
import { openSession, shownPath } from "../runner/session.js";
import { Workspace } from "../runner/workspace/workspace.js";
import { InputError } from "../source/input-error.js";
import { printableJson } from "../source/printable.js";
import { lintOptions, type ProjectFlags } from "./flags.js";
import { EXIT, table } from "./terminal.js";

export async function configCommand(
  typed = ".",
  { format, ...flags }: ProjectFlags & { format: string },
): Promise<number> {
  const session = openSession(lintOptions(flags));
  const [project] = (await new Workspace(session).index([typed])).projects;
  if (!project) throw new InputError(`'${typed}' is in no project.`);
  const { layout, analysis } = project;
  const { config } = layout;
  const absolutePath = resolve(typed);
  const analysed = [...analysis.files.values()].find(({ file }) => file.absolutePath === absolutePath);
  const firstRun = new FirstRun(layout, analysis, session, scorer(layout, analysis));
  const rules = [...layout.settingsFor(analysed?.file.path ?? "").rules]
    .filter(([id, { origin }]) => origin !== "default" || !id.includes("/"))
    .map(([id, state]) => {
      const isWithheld = state.level !== "off" && firstRun.withholds(id);
      return { id, ...state, ...(isWithheld && { level: "off", origin: "the quiet first run" }) };
    });
  const shown = {
    schemaVersion: 1,
    path: shownPath(absolutePath, session),
    root: layout.target.lone ? null : shownPath(layout.root, session),
    configFile: config.file ?? null,
    skipped: layout.skipped.find((file) => file.absolutePath === absolutePath)?.reason ?? null,
    role: analysed?.result.facts.role ?? null,
    roleReason: analysed?.result.own.roleReason ?? null,
    presets: config.inherited.filter((item) => typeof item === "string"),
    frameworks: layout.frameworks.map(({ framework, reason }) => ({ name: framework.name, reason })),
    libraryPath: config.libraryPath,
    knownCommands: config.knownCommands,
    bashVersion: config.bashVersion ?? null,
    shellcheck: config.shellcheck,
    rules: Object.fromEntries(rules.map(({ id, ...state }) => [id, state])),
  };
  if (format === "json") {
    process.stdout.write(printableJson(shown));
    return EXIT.clean;
  }

  const facts = {
    Path: shown.path,
    Skipped: shown.skipped,
    Role: shown.roleReason && `${shown.role}: ${shown.roleReason}`,
    "Project root": shown.root ?? "none; the file is indexed with what it imports",
    Configuration: shown.configFile ?? "none",
    Presets: shown.presets.join(", ") || "none",
    Frameworks: shown.frameworks.map(({ name, reason }) => `${name} (${reason})`).join(", ") || "none",
    libraryPath: shown.libraryPath.join(", "),
    knownCommands: shown.knownCommands.join(", "),
    bashVersion: shown.bashVersion,
    ShellCheck: `mode ${config.shellcheck.mode}, path ${config.shellcheck.path}, timeout ${config.shellcheck.timeout} s`,
  };
  const rows = rules.map(({ id, level, origin, options }) => [id, level, origin, describeOptions(options)]);
  const about = table(Object.entries(facts).flatMap(([name, value]) => (value ? [[name, value]] : [])));
  process.stdout.write(`${about}\n${table([["RULE", "LEVEL", "SET BY", "OPTIONS"], ...rows])}`);
  return EXIT.clean;
}

function describeOptions(options: Record<string, unknown>): string {
  return Object.entries(options)
    .filter(([, value]) => value !== undefined && String(value) !== "")
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
    .join(", ");
}
