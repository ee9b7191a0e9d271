import { nameMatcher } from "../../analysis/intent/names.js";
import { type Resolution, resolveRequirement } from "../../analysis/project/requirements.js";
import { printableJson } from "../../source/printable.js";
import { compareText, counted } from "../../source/prose.js";
import { EXIT, table } from "../terminal.js";
import { type AnalyserFlags, functionsIn, selectFiles } from "./selection.js";

type Kind = Resolution["kind"] | "ignored";

interface Row {
  token: string;
  met: boolean;
  kind: Kind;
  /** Where the function or script is. */
  path: string | null;
  line: number | null;
  requiredBy: { name: string; path: string; line: number }[];
}

const KINDS: Record<Kind, string> = {
  function: "function",
  provided: "framework or knownCommands",
  builtin: "builtin",
  script: "script",
  program: "on PATH",
  other: "path or variable",
  ignored: "ignored",
  "not-installed": "UNMET: not installed here",
  elsewhere: "UNMET: in another file",
  unmet: "UNMET",
};

/** It lists, and does not judge: the exit code is 0 even where a token is unmet. */
export async function requiresCommand(paths: string[], flags: AnalyserFlags): Promise<number> {
  const rows = new Map<string, Row>();
  for (const { fn, path, file, project, show } of functionsIn(await selectFiles(paths, flags))) {
    const options = project.layout.settingsFor(file.path).rules.get("requires-met")?.options;
    const { ignore, scope } = options as { ignore: string[]; scope: "project" | "file" };
    for (const { name: token } of fn.usage?.requires ?? []) {
      const found = nameMatcher(ignore)(token)
        ? { kind: "ignored" as const }
        : resolveRequirement(token, project.analysis.project, file.path, scope);
      const answer = {
        token,
        met: !KINDS[found.kind].startsWith("UNMET"),
        kind: found.kind,
        path: "path" in found ? show(found.path) : null,
        line: "line" in found ? found.line : null,
      };
      const key = JSON.stringify(answer);
      const row = rows.get(key) ?? { ...answer, requiredBy: [] };
      rows.set(key, row);
      row.requiredBy.push({ name: fn.name, path, line: fn.line });
    }
  }
  const requires = [...rows.values()].sort(
    (a, b) => Number(b.met) - Number(a.met) || compareText(a.token, b.token),
  );
  process.stdout.write(
    flags.format === "json" ? printableJson({ schemaVersion: 1, requires }) : asText(requires),
  );
  return EXIT.clean;
}

function asText(requires: Row[]): string {
  if (requires.length === 0) return "No function has a Requires: comment.\n";
  const rows = requires.map(({ token, kind, path, line, requiredBy }) => {
    const names = [...new Set(requiredBy.map(({ name }) => name))];
    const more = names.length > 3 ? ` and ${names.length - 3} more` : "";
    return [
      token,
      [KINDS[kind], [path, line].filter(Boolean).join(":")].join(" "),
      names.slice(0, 3).join(", ") + more,
    ];
  });
  const unmet = requires.filter(({ met }) => !met).length;
  return `${table([["TOKEN", "MET BY", "REQUIRED BY"], ...rows])}\n${counted(requires.length, "token")}, ${unmet} unmet\n`;
}
