import pMap from "p-map";
import { counted } from "../source/prose.js";
import { disk, type Tree } from "../source/tree.js";
import { BASELINE_NAME } from "./baseline.js";
import type { Review } from "./bystanders.js";
import type { Analysis } from "./check/analyse.js";
import { isNeverShell } from "./discover/project-file.js";
import type { Workspace } from "./discover/workspace.js";
import type { LintedProject, ProjectRequest } from "./lint-project.js";
import { type ReportedProject, reportOn, reportOnFile } from "./project-report.js";
import type { Notice } from "./report.js";
import { select, type Selection } from "./select.js";
import type { Session } from "./session.js";
import { filesOfShard, type Shard } from "./shard.js";

const MAY_BE_SETTINGS = /\.(json|ya?ml|[cm]?js)$/;

export interface Request {
  paths: readonly string[];
  shard?: Shard | undefined;
  /** Lint only these paths (absolute; deleted ones too), and look for cross-file errors in the others. */
  change?: { paths: ReadonlySet<string>; review: Review };
}

/** One pass over the files. */
export interface Run<Project = LintedProject> {
  projects: Project[];
  notices: Notice[];
}

type Noticed = Pick<LintedProject, "notices" | "fixedEntries">;

type Linter<Project> = (workspace: Workspace, session: Session, request: ProjectRequest) => Promise<Project>;

export function run(request: Request, tree: Tree, session: Session): Promise<Run> {
  return runWith(
    async (...args) => (await import("./lint-project.js")).lintProject(...args),
    request,
    tree,
    session,
  );
}

/** For a caller that wants only the report, which an unchanged project has in the cache. */
export function runForReport(request: Request, tree: Tree, session: Session): Promise<Run<ReportedProject>> {
  return runWith(
    async (...args) => (await import("./recall-project.js")).recallOrLint(...args),
    request,
    tree,
    session,
  );
}

export function reportsOf({ projects, notices }: Run, session: Session): Run<ReportedProject> {
  const reported = projects.map((project) =>
    reportOn({
      ...project,
      files: project.files.map((file) => reportOnFile(file, project.analysis, session)),
    }),
  );
  return { projects: reported, notices };
}

async function runWith<Project extends Noticed>(
  lint: Linter<Project>,
  request: Request,
  tree: Tree,
  session: Session,
): Promise<Run<Project>> {
  const { change, shard } = request;
  const changed = change?.paths;
  const selections = await select(request.paths, tree, session, { changed });
  const mine =
    shard &&
    filesOfShard(
      selections.flatMap(({ files }) => files),
      shard,
    );
  // Errors can be caused with no shell file changed: by a deletion, by settings, or in a file that is only sourced.
  const reachesOthers = [...(changed ?? [])].some(
    (path) => !tree.status(path) || MAY_BE_SETTINGS.test(path) || !isNeverShell(path),
  );
  const projects = await pMap(
    selections.filter(({ files }) => files.length > 0 || reachesOthers),
    ({ workspace, files }) =>
      lint(workspace, session, {
        files: mine ? files.filter((file) => mine.has(file)) : files,
        bystanders:
          change && (shard?.index ?? 1) === 1
            ? {
                includes: ({ lintable, absolutePath }) => lintable && !change.paths.has(absolutePath),
                review: change.review,
              }
            : undefined,
      }),
    { concurrency: session.scheduler.slots * 2 },
  );

  const notices = [...selections, ...projects].flatMap((part) => part.notices);
  const fixed = projects.reduce((sum, project) => sum + project.fixedEntries, 0);
  if (fixed > 0) {
    const message = `${counted(fixed, "finding")} in ${BASELINE_NAME} ${fixed === 1 ? "is" : "are"} now fixed; 'bashlint --write-baseline' drops ${fixed === 1 ? "it" : "them"}.`;
    notices.push({ code: "baseline-fixed", message });
  }
  const cacheProblem = session.cache.save();
  if (cacheProblem)
    notices.push({ code: "cache-not-saved", message: `The cache was not saved: ${cacheProblem}.` });
  return { projects, notices };
}

export interface IndexedProject extends Selection {
  analysis: Analysis;
}

/** The projects that the paths reach, indexed and not linted. */
export async function indexProjects(paths: readonly string[], session: Session): Promise<IndexedProject[]> {
  const { analyse } = await import("./check/analyse.js");
  const indexed = [];
  for (const selection of await select(paths, disk, session)) {
    const analysis = await analyse(selection.workspace, session, { urgent: selection.files });
    indexed.push({ ...selection, analysis });
  }
  session.cache.save();
  return indexed;
}
