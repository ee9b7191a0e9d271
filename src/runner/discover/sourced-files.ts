import { posix } from "node:path";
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

/** Adds to a project's shell files those of its other files that they source, whatever their names. */
export async function withSourcedFiles(layout: Layout, session: Session): Promise<Layout> {
  const { tree, root, unlinted } = layout;
  const load = (path: string): ProjectFile => loadFile(tree, path, below(root, path));
  const lookalikes = [...unlinted].flatMap(([path, kind]) => (kind === "lookalike" ? load(path) : []));
  // Only the index can tell, and building it here holds ShellCheck up, so most projects should be spared that.
  if (lookalikes.length === 0 && !mentionsOtherFile(layout)) return layout;

  const sourced = (await sourcedPaths(layout, lookalikes, session)).map(load);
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

/** Whether the name of a candidate ends a path in some shell file, or follows `source` there. */
function mentionsOtherFile(layout: Layout): boolean {
  const candidates = [...layout.unlinted.keys()].filter((path) => isCandidate(path, layout));
  const names = new Set(candidates.map((path) => posix.basename(path)));
  const namesIn = (text: string): string[] => [
    ...new Set(text.match(/(?<=\/|(?:source|\s\.|^\.) +["']?)[\w.+-]+(?![\w./+-])/gm)),
  ];
  return (
    names.size > 0 &&
    layout.files.some((file) => file.recall("names of files", namesIn).some((name) => names.has(name)))
  );
}

/** The lookalikes are indexed too, so that a glob or a computed path can lead to them. */
async function sourcedPaths(own: Layout, lookalikes: ProjectFile[], session: Session): Promise<string[]> {
  const layout = withFiles(own, lookalikes);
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
