import { digest } from "../../source/hash.js";
import { contentKey, setupKey } from "../cache/keys.js";
import type { Address } from "../cache/store.js";
import { findTools } from "../check/tools.js";
import type { Exchange } from "../discover/host.js";
import type { Selection } from "../discover/select.js";
import type { LintedProject, ProjectFindings } from "../findings/run.js";
import type { Session } from "../session.js";
import { lintProject } from "./lint-project.js";

interface Stored {
  content: string;
  /** What the run asked of the world beyond the shell files. */
  exchanges: Exchange[];
  findings: ProjectFindings;
}

/**
 * A project's findings, from the cache if nothing that they rest on has changed. A change to any file
 * can change the findings of any other, so they are kept only whole, and only the latest.
 */
export async function storedOrLinted(
  selection: Selection,
  session: Session,
  signal: AbortSignal | undefined,
): Promise<LintedProject> {
  const { layout, files, isWhole } = selection;
  const tools = await findTools(selection, session);
  // A plugin's `link` may read anything.
  const hasPlugins = layout.config.pluginHashes.length + session.extraRules.length > 0;
  if (hasPlugins || !isWhole || session.onlyRecallsShellCheck || session.options.cache === false)
    return { ...(await lintProject(selection, tools, session, signal)), layout };

  const key = digest([setupKey(layout, session), files.map(({ path }) => path)]);
  const address: Address = { kind: "project", key, about: layout.root };
  const content = contentKey(selection, tools, session);
  const stored = session.store.get<Stored>(address);
  if (stored?.content === content && layout.host.stillHolds(stored.exchanges))
    return { ...stored.findings, layout };

  const findings = await lintProject(selection, tools, session, signal);
  if (findings.isRepeatable)
    session.store.set(address, { content, exchanges: layout.host.exchanges(), findings } satisfies Stored);
  return { ...findings, layout };
}
