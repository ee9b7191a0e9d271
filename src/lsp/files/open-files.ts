import { homedir } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { addTo } from "../../analysis/memo.js";
import type { Scope } from "../../runner/discover/select.js";
import { planTargets } from "../../runner/discover/targets.js";
import { addText } from "../../runner/modes/text.js";
import type { Session } from "../../runner/session.js";
import { Workspace } from "../../runner/workspace/workspace.js";
import { isWithin } from "../../source/paths.js";
import { disk } from "../../source/tree.js";
import { type Document, pathOf, readDocument } from "./document.js";
import type { Watcher } from "./watcher.js";

/** Open documents of one project, and how to ask for them. */
export interface Group {
  workspace: Workspace;
  /** Undefined for a file outside any project. */
  root: string | undefined;
  scope: Scope;
  /** By their paths in the workspace. */
  documents: Map<string, Document>;
}

interface Folder {
  /** As the editor spells it, links and all. */
  spelled: string;
  /** Its working directory is the folder's real path. */
  workspace: Workspace;
}

/** What the editor has open. Each folder has a workspace, as if bashlint ran there, and each sees every document. */
export class OpenFiles {
  /** Changes whenever a result may. */
  revision = 0;
  readonly #open = new Map<string, { text: TextDocument; document: Document }>();
  readonly #folders = new Map<string, Folder>();
  readonly #session: Session;
  readonly #watcher: Watcher;
  /** For what lies in no folder. */
  readonly #elsewhere: Workspace;

  constructor(session: Session, watcher: Watcher) {
    this.#session = session;
    this.#watcher = watcher;
    this.#elsewhere = new Workspace(session, watcher.tree);
  }

  get documents(): Document[] {
    return Array.from(this.#open.values(), ({ document }) => document);
  }

  get #workspaces(): Workspace[] {
    return [this.#elsewhere, ...Array.from(this.#folders.values(), ({ workspace }) => workspace)];
  }

  get(uri: string): Document | undefined {
    return this.#open.get(uri)?.document;
  }

  at(path: string): Document | undefined {
    return this.documents.find((document) => document.path === path);
  }

  /** The name under which the editor knows a file, or would. */
  uriOf(path: string): string {
    const folder = this.#folderOf(path);
    const spelled = folder ? join(folder.spelled, relative(folder.workspace.session.cwd, path)) : path;
    return this.at(path)?.uri ?? pathToFileURL(spelled).href;
  }

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    for (const uri of removed) this.#folders.delete(uri);
    for (const uri of added) {
      const cwd = pathOf(uri);
      if (cwd === undefined || disk.status(cwd)?.kind !== "directory") continue;
      const workspace = new Workspace({ ...this.#session, cwd }, this.#watcher.tree);
      this.#folders.set(uri, { spelled: fileURLToPath(uri), workspace });
    }
    this.refresh();
  }

  /** A document has been opened or edited. */
  put(text: TextDocument): void {
    const document = readDocument(text, this.#workspaceOf(pathOf(text.uri)).saved);
    if (!document) return;
    this.#open.set(text.uri, { text, document });
    const { path, bytes } = document;
    if (path !== undefined) for (const workspace of this.#workspaces) workspace.update(path, bytes);
    this.#changed();
  }

  close(uri: string): void {
    const path = this.get(uri)?.path;
    this.#open.delete(uri);
    if (path !== undefined) for (const workspace of this.#workspaces) workspace.revert(path);
    // It may be open under a second name, through a link.
    for (const { text, document } of this.#open.values()) if (document.path === path) this.put(text);
    this.#changed();
  }

  /** Whether what is on disk at this path has changed in a way that matters. */
  isStale(path: string): boolean {
    return this.#workspaces.some(({ saved }) => saved.isStale(path));
  }

  refresh(): void {
    this.#watcher.reset();
    for (const workspace of this.#workspaces) workspace.refresh();
    for (const { text } of this.#open.values()) this.put(text);
    this.#changed();
  }

  /** The documents by project, in the order given, so that one project's bad configuration stops no other. */
  groups(documents: readonly Document[]): Group[] {
    const byProject = new Map<string, Group[]>();
    for (const document of documents) {
      const group = this.groupOf(document);
      const isAlone = document.path === undefined || group.root === undefined;
      addTo(byProject, isAlone ? document.uri : `${group.workspace.session.cwd}\0${group.root}`, group);
    }
    return [...byProject.values()].flatMap(merged);
  }

  groupOf(document: Document): Group {
    const home = this.#workspaceOf(document.path);
    const { session } = home;
    // A buffer without a name is linted as standard input is, and no file sees it.
    const workspace = document.path === undefined ? new Workspace(session, home.tree) : home;
    const path = document.path ?? addText(workspace, document.bytes, undefined);
    const documents = new Map([[path, document]]);
    const [target] = planTargets([path], workspace.tree, session);
    if (target?.lone && home !== this.#elsewhere && mayBeProject(session.cwd))
      return {
        workspace,
        documents,
        root: session.cwd,
        scope: { paths: [session.cwd, path], changed: new Set([path]) },
      };
    return { workspace, documents, root: target?.lone ? undefined : target?.root, scope: { paths: [path] } };
  }

  /** All that the editor has at hand: its folders, and the projects of its documents. */
  everything(): Group[] {
    const folders = [...this.#folders.values()].flatMap(({ workspace }): Group | [] => {
      const root = workspace.session.cwd;
      return mayBeProject(root) ? { workspace, root, scope: { paths: [root] }, documents: new Map() } : [];
    });
    return [...folders, ...this.groups(this.documents)];
  }

  #folderOf(path: string): Folder | undefined {
    const cwdOf = ({ workspace }: Folder): string => workspace.session.cwd;
    const around = [...this.#folders.values()].filter((folder) => isWithin(cwdOf(folder), path));
    return around.sort((a, b) => cwdOf(b).length - cwdOf(a).length)[0];
  }

  #workspaceOf(path: string | undefined): Workspace {
    const [first] = this.#folders.values();
    return (path === undefined ? first : this.#folderOf(path))?.workspace ?? this.#elsewhere;
  }

  #changed(): void {
    this.revision++;
    // No other run will want the result of a keystroke.
    this.#session.store.writesToDisk = this.documents.every(({ isSaved }) => isSaved);
  }
}

/** A folder is a project even without a configuration or git, unless it holds all that its user has. */
function mayBeProject(folder: string): boolean {
  return !isWithin(folder, disk.realPath(homedir()));
}

/** One group for several, except that a file which is open under two names is asked for twice. */
function merged(groups: readonly Group[]): Group[] {
  const [first] = groups;
  if (!first) return [];
  const documents = new Map<string, Document>();
  const twins: Group[] = [];
  for (const group of groups) {
    for (const [path, document] of group.documents) {
      if (documents.has(path)) twins.push(group);
      else documents.set(path, document);
    }
  }
  const paths = [...new Set(groups.flatMap(({ scope }) => scope.paths))];
  const scope = first.scope.changed ? { paths, changed: new Set(documents.keys()) } : { paths };
  return [{ ...first, scope, documents }, ...twins];
}
