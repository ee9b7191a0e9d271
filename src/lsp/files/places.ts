import type { Location, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { addTo, memoize } from "../../analysis/memo.js";
import type { Layout } from "../../runner/discover/layout.js";
import type { ProjectFile } from "../../runner/discover/project-file.js";
import { type Edit, inOrder } from "../../source/edit.js";
import type { Span } from "../../source/span.js";
import type { Document } from "./document.js";
import type { OpenFiles } from "./open-files.js";
import { Positions } from "./positions.js";

/** Places in a project's files, as the editor names them. A path is from the root, and means `own` unless given. */
export interface Places {
  /** Of the document itself. */
  positions: Positions;
  location(span: Span & { path?: string | undefined }): Location;
  workspaceEdit(edits: readonly Edit[]): WorkspaceEdit;
}

export function placesIn(layout: Layout, own: ProjectFile, document: Document, files: OpenFiles): Places {
  const describe = memoize((path: string) => {
    const { absolutePath, source } = path === own.path ? own : layout.fileAt(path);
    const open = path === own.path ? document : files.at(absolutePath);
    const positions = new Positions(source, open?.text.startsWith("\ufeff"));
    return { uri: open?.uri ?? files.uriOf(absolutePath), positions };
  });
  return {
    positions: describe(own.path).positions,
    location(span) {
      const { uri, positions } = describe(span.path ?? own.path);
      return { uri, range: positions.range(span) };
    },
    workspaceEdit(edits) {
      const changes = new Map<string, TextEdit[]>();
      for (const edit of inOrder(edits)) {
        const { uri, positions } = describe(edit.path ?? own.path);
        addTo(changes, uri, positions.edit(edit));
      }
      return { changes: Object.fromEntries(changes) };
    },
  };
}
