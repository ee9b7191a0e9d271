import type { Span } from "../../source/span.js";
import { commandAt } from "../flow/paths.js";
import type { FileFacts } from "../project/facts.js";
import type { Project } from "../project/project.js";
import { bodyAt, bodyOf, type Site, stepAt, topLevelOf } from "../summary/bodies.js";
import { callGraphOf } from "../summary/call-graph.js";
import { isOn, optionsOf } from "../summary/options.js";
import { outcomesOf } from "../summary/outcomes.js";
import { contextsOf, endsOnFailure } from "./contexts.js";
import { isAssigned, isAssociative, isUsed } from "./shared-variables.js";

interface ShellCheckFinding extends Span {
  code: number;
  message: string;
}

/** Whether the rest of the project shows that a finding, made by looking at one file, is wrong. */
export function isDisproved(
  finding: ShellCheckFinding,
  file: FileFacts,
  text: string,
  project: Project,
): boolean {
  const { code, message, start } = finding;
  const body = bodyAt(file, start);
  const named = (pattern: RegExp): string => pattern.exec(message)?.[1] ?? "";
  const isKey = (): boolean => {
    const array = /(\w+)\[$/.exec(text.slice(Math.max(0, start - 200), start))?.[1];
    return array !== undefined && isAssociative(array, file, project);
  };
  switch (code) {
    case 1090:
    case 1091:
      return true;
    case 2004:
      return isKey();
    case 2034:
      return isUsed(named(/^(\w+)/), body, project);
    case 2119:
      return isGivenArguments(named(/^Use (\S+)/), file, project);
    case 2120:
      return isGivenArguments(named(/^(\S+)/), file, project);
    case 2153:
      return isAssigned(named(/: (\w+)/), body, project);
    case 2154:
      return isAssigned(named(/^(\w+)/), body, project) || isKey();
    case 2103:
    case 2164:
      return stopsOnFailure(siteOf(finding, file), project);
    case 2317:
    case 2329:
      return isReached(siteOf(finding, file), project);
    default:
      return false;
  }
}

/** The command that a finding is in, or else the first step of the compound command that it is about. */
function siteOf({ start }: Span, file: FileFacts): Site {
  const body = bodyAt(file, start);
  const index =
    commandAt(body.graph, { start, end: start + 1 }) ?? body.graph.findIndex((step) => step.start >= start);
  return { body, index };
}

function isGivenArguments(name: string, file: FileFacts, project: Project): boolean {
  return project
    .resolve(name, file)
    .flatMap((definition) => callGraphOf(project).callersOf(bodyOf(definition)))
    .some((caller) => {
      const step = stepAt(caller);
      return caller.how !== "called" || (step.effect === "call" && step.count !== 0);
    });
}

/** ShellCheck takes a `set -e` in the file for enough. So is one that the file loads, or that all its programs set. */
function stopsOnFailure(site: Site, project: Project): boolean {
  const contexts = contextsOf(project).contextsAt(site);
  if (contexts.length > 0) return contexts.every(endsOnFailure);
  const top = topLevelOf(site.body.file);
  const loaded = site.body === top ? site : { body: top, index: top.graph.length - 2 };
  const options = optionsOf(project).optionsAt(loaded);
  return options !== undefined && isOn(options, "errexit") === true;
}

function isReached(site: Site, project: Project): boolean {
  const { canRun } = outcomesOf(project);
  const { file, function: fn } = site.body;
  if (!canRun(site)) return false;
  if (!fn) return true;
  const callers = callGraphOf(project).callersOf(site.body);
  return callers.length > 0 ? callers.some(canRun) : project.isUsed({ file, function: fn });
}
