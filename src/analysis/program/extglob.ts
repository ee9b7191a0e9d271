import type { FileFacts } from "../project/facts.js";
import type { Project } from "../project/project.js";
import { topLevelOf } from "../summary/bodies.js";
import { isOn } from "../summary/options.js";
import { contextsOf, startsProgram } from "./contexts.js";

/** Whether extglob is certainly off when bash reads this far in a script. Whoever loads a library may have it on. */
export function lacksExtglob(file: FileFacts, offset: number, project: Project): boolean {
  if (file.role !== "script" || !startsProgram(file, project)) return false;
  const body = topLevelOf(file);
  const index = body.graph.findIndex(({ end }) => end > offset);
  const mayHaveSetIt = body.graph
    .slice(0, index)
    .some((step) => step.effect === "unknown" && step.touches === "anything");
  const contexts = mayHaveSetIt ? [] : contextsOf(project).contextsAt({ body, index });
  return contexts.length > 0 && contexts.every(({ options }) => isOn(options, "extglob") === false);
}
