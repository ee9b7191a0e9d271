import { usageLines } from "../../report/usage.js";
import { printableJson } from "../../source/printable.js";
import { EXIT, table } from "../terminal.js";
import { type AnalyserFlags, functionsIn, selectFiles } from "./selection.js";

export async function functionsCommand(paths: string[], flags: AnalyserFlags): Promise<number> {
  const functions = functionsIn(await selectFiles(paths, flags)).map(({ path, facts, fn }) => ({
    name: fn.name,
    path,
    line: fn.line,
    endLine: fn.endLine,
    public: fn.public && !fn.nested,
    summary: fn.usage?.summary || null,
    role: facts.role,
    arguments: (fn.usage?.arguments ?? []).map(({ name, flags, value, type, required, repeated, text }) => ({
      name,
      flags,
      value: value ?? null,
      type: type ?? null,
      required: required ?? null,
      repeated,
      text,
    })),
    returns: (fn.usage?.returns ?? []).map(({ code, text }) => ({ code, text })),
    requires: (fn.usage?.requires ?? []).map(({ name }) => name),
    deprecated: fn.usage?.deprecated ?? null,
    description: fn.usage?.description || null,
    usage: usageLines(fn),
    examples: fn.usage?.examples ?? [],
    tags: fn.usage?.tags ?? [],
  }));
  process.stdout.write(
    flags.format === "json"
      ? printableJson({ schemaVersion: 1, functions })
      : table(functions.map(({ name, path, line, summary }) => [name, `${path}:${line}`, summary ?? ""])),
  );
  return EXIT.clean;
}
