import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { lazy, memoize } from "../analysis/memo.js";
import { digest } from "../source/hash.js";
import { disk, readText, type Tree } from "../source/tree.js";
import { findProgram } from "./find-program.js";
import { readOptions } from "./shellcheck-options.js";
import { versionText } from "./version.js";

export interface ShellCheck {
  path: string;
  /** Such as "0.9.0". */
  version: string;
  /** SHELLCHECK_OPTS, in long form, less the options that would change what its output is about. */
  options: string[];
}

/** The installed ShellCheck, or why there is none to use. */
export async function findShellCheck(name: string): Promise<ShellCheck | { problem: string }> {
  const path = findProgram(name);
  if (!path)
    return { problem: name === "shellcheck" ? "ShellCheck is not installed" : `'${name}' is not a program` };
  const said = await versionText(path, shellCheckEnvironment()).catch(() => "");
  const version = /^version: v?(\S+)/m.exec(said)?.[1];
  if (!version) return { problem: `${path} does not answer as ShellCheck does` };
  if (!isAtLeast(version, 7)) return { problem: `ShellCheck ${version} is too old; 0.7 is the least` };
  return { path, version, options: readOptions(process.env.SHELLCHECK_OPTS ?? "") };
}

/** Whether the version is 0.`minor` or later. */
export function isAtLeast(version: string, minor: number): boolean {
  const parts = version.split(".").map((part) => parseInt(part, 10));
  return parts[0] !== 0 || (parts[1] ?? 0) >= minor;
}

export function shellCheckEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, SHELLCHECK_OPTS: undefined, LC_ALL: "C.UTF-8" };
}

/** Finds the text of the rc file that ShellCheck would read for a script, by the same search. */
export function rcFinder(
  tree: Tree,
  { options }: ShellCheck,
  cwd: string,
): (script: string) => string | undefined {
  if (options.includes("--norc")) return () => undefined;
  const named = /--rcfile[= ](\S+)/.exec(options.join(" "))?.[1];
  const personal = [
    join(homedir(), ".shellcheckrc"),
    join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "shellcheckrc"),
  ];
  if (named) return lazy(() => readText(tree, resolve(cwd, named)));
  const firstOf = (paths: string[]): string | undefined =>
    paths.reduce<string | undefined>((found, path) => found ?? readText(tree, path), undefined);
  const inForceIn: (folder: string) => string | undefined = memoize(
    (folder: string) =>
      firstOf([join(folder, ".shellcheckrc"), join(folder, "shellcheckrc")]) ??
      (folder === "/" ? firstOf(personal) : inForceIn(dirname(folder))),
  );
  return (script) => inForceIn(dirname(tree.realPath(script)));
}

export function followsSources({ options }: ShellCheck, rc = ""): boolean {
  return options.includes("--external-sources") || /^[^#\n]*\bexternal-sources=["']?true/m.test(rc);
}

/**
 * A hash of every file that ShellCheck might follow from a script. It errs on the side of too many:
 * anything like a path on a line that might be a `source`, under every folder that might be searched.
 */
export function followedSourcesHash(
  script: { path: string; text: string },
  settings: string,
  cwd: string,
): string {
  const seen = new Map<string, string | undefined>();
  const texts = [script.text, settings];
  const folders = new Set([cwd, dirname(script.path)]);
  const names = new Set<string>();
  // Paths are not normalised: after a link, `..` leads elsewhere than it seems to.
  const located = (path: string): string =>
    path.startsWith("/")
      ? path
      : /^SCRIPTDIR(\/|$)/.test(path)
        ? dirname(script.path) + path.slice("SCRIPTDIR".length)
        : `${cwd}/${path}`;
  for (let text = texts.pop(); text !== undefined; text = texts.pop()) {
    for (const [, list = ""] of text.matchAll(/source-path=("[^"\n]*"|'[^'\n]*'|\S+)/g)) {
      for (const folder of list.replace(/["']/g, "").split(":")) folders.add(located(folder));
    }
    for (const name of sourcedNames(text)) names.add(name);
    for (const name of names) {
      for (const path of [located(name), ...[...folders].map((folder) => `${folder}/${name}`)]) {
        if (seen.has(path)) continue;
        // ShellCheck reads these from the disk, whatever is being linted.
        const found = readText(disk, path);
        seen.set(path, found);
        if (found !== undefined) texts.push(found);
      }
    }
  }
  return digest([...seen.values()].map((text) => text ?? null));
}

function sourcedNames(text: string): string[] {
  const lines = text
    .replaceAll("\\\n", "")
    .matchAll(/(?:^|[\s;&|(){`])[\\"']*(?:source=|(?:source|\.)["']*\s)(.*)/gm);
  return [...lines].flatMap(([, rest = ""]) => {
    // What follows the last expansion, as one name (it may hold spaces) and word by word.
    const literal = rest.replace(/\$\w+/g, ")").split(/[)}`;&|]/);
    const joined = literal.map((piece) => piece.replace(/["'\\]/g, "").trim());
    const quoted = [rest, ...literal].flatMap((piece) => piece.split(/["']/));
    return [...joined, ...quoted, ...joined.flatMap((piece) => piece.split(/\s+/))].filter(Boolean);
  });
}
