import { posix } from "node:path";
import { addTo } from "../../analysis/memo.js";
import { reachable } from "../../analysis/project/imports/graph.js";
import { digest } from "../../source/hash.js";
import { below } from "../../source/paths.js";
import { compareText } from "../../source/prose.js";
import { setupKey } from "../cache/keys.js";
import type { Address } from "../cache/store.js";
import { analyse } from "../check/analyse.js";
import type { Session } from "../session.js";
import { isOtherCode } from "./file-kind.js";
import type { Exchange } from "./host.js";
import type { Layout } from "./layout.js";
import { loadFile, type ProjectFile } from "./project-file.js";

interface Stored {
  content: string;
  exchanges: Exchange[];
  paths: string[];
}

const ASSIGNMENT = /^((export|readonly|declare)( -\w+)? )?\w+=/m;

/** Adds to a project's shell files those of its other files that they source, whatever their names. */
export async function withSourcedFiles(layout: Layout, session: Session): Promise<Layout> {
  const { tree, root, unlinted } = layout;
  const load = (path: string): ProjectFile => loadFile(tree, path, below(root, path));
  const lookalikes = [...unlinted].flatMap(([path, kind]) => (kind === "lookalike" ? load(path) : []));
  const mentioned = mentionedFiles(layout, [...layout.files, ...lookalikes], load);
  // Only the index can tell, and building it here holds ShellCheck up, so most projects should be spared that.
  if (lookalikes.length + mentioned.length === 0) return layout;

  const assigning = mentioned.filter(({ source }) => ASSIGNMENT.test(source.text));
  const sourced = (await sourcedPaths(layout, [...lookalikes, ...assigning], session)).map(load);
  return withFiles(
    layout,
    sourced.filter(({ otherLanguage }) => otherLanguage === undefined),
  );
}

function withFiles(layout: Layout, more: readonly ProjectFile[]): Layout {
  const added = new Map(more.map((file) => [file.path, file]));
  return {
    ...layout,
    files: [...layout.files, ...more].sort((a, b) => compareText(a.path, b.path)),
    fileAt: (path) => added.get(path) ?? layout.fileAt(path),
    unlinted: new Map([...layout.unlinted].filter(([path]) => !added.has(path))),
  };
}

function isCandidate(path: string, { unlinted }: Layout): boolean {
  const kind = unlinted.get(path);
  return kind === "lookalike" || (kind === "other" && !isOtherCode(path));
}

/** The candidates, lookalikes apart, that `files` name, directly or through each other. */
function mentionedFiles(
  layout: Layout,
  files: ProjectFile[],
  load: (path: string) => ProjectFile,
): ProjectFile[] {
  const byName = new Map<string, string[]>();
  for (const [path, kind] of layout.unlinted)
    if (kind === "other" && isCandidate(path, layout)) addTo(byName, posix.basename(path), path);
  if (byName.size === 0) return [];
  const namedBy = (file: ProjectFile): string[] =>
    file.recall("names of files", namesOfFiles).flatMap((name) => byName.get(name) ?? []);
  return Array.from(
    reachable(files.flatMap(namedBy), (path) => namedBy(load(path))),
    load,
  );
}

/** The words that end a path, or follow `source`. */
function namesOfFiles(text: string): string[] {
  const matches = text.matchAll(/(?:\/|(?:source|\s\.|^\.) +["']?)([\w.+-]+)(?![\w./+-])/gm);
  return [...new Set(Array.from(matches, ([, name = ""]) => name))];
}

/** The `likely` files are indexed too, so that a glob or a computed path can lead to them. */
async function sourcedPaths(own: Layout, likely: ProjectFile[], session: Session): Promise<string[]> {
  const layout = withFiles(own, likely);
  const { host, files } = layout;
  const address: Address = {
    kind: "project",
    key: digest([setupKey(layout, session), layout.root]),
    about: `sourced\0${layout.root}`,
  };
  const content = digest([
    files.map((file) => [file.path, file.problem ?? file.hash, file.executable, file.lintable]),
    [...own.unlinted],
    layout.config.pluginHashes,
  ]);
  const stored = session.store.get<Stored>(address);
  if (stored?.content === content && host.stillHolds(stored.exchanges)) return stored.paths;

  const { project } = await analyse(
    { layout, files: [] },
    { ...session, progress: undefined },
    { signal: undefined },
  );
  const sourcedBy = (path: string): string[] =>
    project
      .resolvedImports(path)
      .flatMap(({ paths, possible }) => [
        ...paths,
        ...possible.filter((one) => own.unlinted.get(one) === "lookalike"),
      ])
      .filter((target) => isCandidate(target, own));
  const shellFiles = own.files.filter(({ lintable }) => lintable);
  const paths = [
    ...reachable(
      shellFiles.flatMap(({ path }) => sourcedBy(path)),
      sourcedBy,
    ),
  ];
  session.store.set(address, { content, exchanges: host.exchanges(), paths } satisfies Stored);
  return paths;
}
