import type { Rule } from "../rule.js";
import missingDollar from "./missing-dollar.js";
import noAccidentalExit from "./no-accidental-exit.js";
import noClobberedVariable from "./no-clobbered-variable.js";
import noLocalInTrap from "./no-local-in-trap.js";
import noLostExit from "./no-lost-exit.js";
import noReadonlyAssignment from "./no-readonly-assignment.js";
import noStaleStatus from "./no-stale-status.js";
import noUnassignedVariable from "./no-unassigned-variable.js";

export const flowRules: Rule[] = [
  noUnassignedVariable,
  noClobberedVariable,
  missingDollar,
  noLocalInTrap,
  noAccidentalExit,
  noLostExit,
  noStaleStatus,
  noReadonlyAssignment,
];
