import type { ShellCheck } from "../../external/shellcheck-setup.js";
import {
  type ShellCheckDirective,
  unusedShellCheckDirective,
} from "../../rules/run/unused-shellcheck-directive.js";
import { applyEdits } from "../../source/edit.js";
import { digest } from "../../source/hash.js";
import type { ProjectFile } from "../discover/project-file.js";
import type { AnalysedFile } from "./analyse.js";
import { notesIn } from "./file-phase.js";

// What it takes to have ShellCheck report the findings that a file's directives hide.

/** None unless unused-shellcheck-directive is on for the file. */
export function shellCheckDirectives({ result }: AnalysedFile): readonly ShellCheckDirective[] {
  return notesIn(result, unusedShellCheckDirective.id) as ShellCheckDirective[];
}

/** The file with each disabled code turned into zeros, so that every offset stays. */
export function withoutDirectives(analysed: AnalysedFile): ProjectFile {
  const { file } = analysed;
  const edits = shellCheckDirectives(analysed)
    .flatMap(({ codes }) => codes)
    .map(({ start, end }) => ({ start, end, text: "0".repeat(end - start) }));
  const text = applyEdits(file.source.text, edits);
  return { ...file, source: { ...file.source, text }, hash: digest(text) };
}

/** A directive may be for an optional check, or for one that this user's options leave out. */
export function withEveryCheck(tool: ShellCheck): ShellCheck {
  const options = tool.options.filter((option) => !/^--(severity|include|exclude)=/.test(option));
  return { ...tool, options: [...options, "--enable=all"] };
}
