import { awaitsBuild } from "../../analysis/intent/templates.js";
import { newerFeatures } from "../../analysis/tree/bash-features.js";
import type { SyntaxVerdict } from "../../external/bash.js";
import { syntax } from "../../rules/run/index.js";
import { Lines } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { loadParser } from "../../syntax/parse.js";
import { transientProblem, notChecked, type Problem } from "../check/problem.js";
import { isBatsFile, type ProjectFile } from "../discover/project-file.js";

export interface SyntaxOutcome {
  problem: Problem;
  /** The file is not bash as it stands, so other findings would be knock-on effects. */
  fatal: boolean;
}

interface Circumstances {
  file: ProjectFile;
  /** The installed bash. */
  version: string;
  projectFiles: readonly ProjectFile[];
  /** Whether extglob is certainly off when bash reads as far as this. */
  lacksExtglob: (offset: number) => boolean;
}

/** What to make of the verdict of `bash -n`, which rejects some files that work. */
export async function syntaxOutcome(
  verdict: SyntaxVerdict,
  circumstances: Circumstances,
): Promise<SyntaxOutcome | undefined> {
  if (verdict.kind === "valid")
    return verdict.needsExtglob ? withoutExtglob(verdict.needsExtglob, circumstances) : undefined;
  if (verdict.kind === "failed")
    return {
      problem: transientProblem(`'bash -n' could not check this file: ${verdict.reason}.`),
      fatal: false,
    };

  const { file, version, projectFiles } = circumstances;
  const { text } = file.source;
  const where = placeOf(verdict, text);

  const said = verdict.message.replace(/`(.*)'/, "'$1'");
  const problem = { rule: syntax.id, message: `${said.charAt(0).toUpperCase()}${said.slice(1)}.`, ...where };
  if (verdict.kind === "warning") return { problem: { ...problem, warningOnly: true }, fatal: false };

  const excuse = excuseFor(file, new Lines(text).text(verdict.line), projectFiles);
  if (excuse)
    return {
      problem: notChecked(
        `This file was not checked: ${excuse}, which bash cannot judge without running it.`,
        where,
        true,
      ),
      fatal: true,
    };

  const feature = await newerFeatureAt(where, text, version);
  if (!feature) return { problem, fatal: true };
  const message = `'bash -n' could not check this file: ${feature.name} needs bash ${feature.since}, and ${version} is installed.`;
  return { problem: notChecked(message, where, true), fatal: false };
}

/** Why a file that bash rejects at this line may work all the same. */
function excuseFor(
  file: ProjectFile,
  line: string,
  projectFiles: readonly ProjectFile[],
): string | undefined {
  const { text } = file.source;
  if (!isBatsFile(file) && /^@test\s.*\{/m.test(text))
    return "it is a Bats test without the ending or the shebang of one";
  if (awaitsBuild(file.path, line)) return "it is filled in by a build";
  return syntaxFromAlias(text, projectFiles);
}

function withoutExtglob(line: number, { file, lacksExtglob }: Circumstances): SyntaxOutcome | undefined {
  const where = placeOf({ line, message: "" }, file.source.text);
  if (!lacksExtglob(where.start)) return undefined;
  const message =
    "Bash stops at this pattern, since extglob is off; put 'shopt -s extglob' on an earlier line.";
  return { problem: { rule: syntax.id, message, ...where }, fatal: false };
}

/** The token that bash names, or else the line. An end-of-file error can point past the last one. */
function placeOf({ line, message }: { line: number; message: string }, text: string): Span {
  const { start, end } = new Lines(text.trimEnd()).span(line);
  const content = text.slice(start, end);
  const token = /unexpected token `(.+)'/.exec(message)?.[1];
  const at = token && content.indexOf(token) === content.lastIndexOf(token) ? content.indexOf(token) : -1;
  if (token && at !== -1) return { start: start + at, end: start + at + token.length };
  return { start: start + Math.max(0, content.search(/\S/)), end };
}

function syntaxFromAlias(text: string, files: readonly ProjectFile[]): string | undefined {
  const commands = new Set(Array.from(text.matchAll(/^[ \t]*(?:\}[ \t]*)?([^\s#]+)/gm), ([, word]) => word));
  for (const file of files) {
    if (!file.recall("has an alias", (other) => other.includes("alias"))) continue;
    for (const [, name, quoted = ""] of file.source.text.matchAll(
      /^[ \t]*alias[ \t]+([^\s=]+)=('[^']*'|"[^"]*")/gm,
    )) {
      if (commands.has(name) && isIncomplete(quoted.slice(1, -1)))
        return `its syntax comes from the alias '${name}'`;
    }
  }
  return undefined;
}

/** Whether a piece of code opens or closes a construct without its other half, or wants a block to follow. */
function isIncomplete(code: string): boolean {
  const count = (pattern: RegExp): number => code.match(pattern)?.length ?? 0;
  const opened = count(/[{(]|(^|;)\s*(if|case|do)\b/g);
  const closed = count(/[})]|(^|;)\s*(fi|esac|done)\b/g);
  return opened !== closed || /(&&|\|\||;|\bfunction)\s*$|^\s*[})]/.test(code);
}

async function newerFeatureAt(
  where: Span,
  text: string,
  version: string,
): Promise<{ name: string; since: string } | undefined> {
  const lines = new Lines(text);
  const line = lines.span(lines.lineAt(where.start));
  const features = newerFeatures((await loadParser()).parse(text), version.split(".", 2).join("."));
  // A block that starts with a new keyword fails only at its end.
  return features.find(
    ({ start, end, name }) => start <= line.end && (end >= line.start || name.includes("coproc")),
  );
}
