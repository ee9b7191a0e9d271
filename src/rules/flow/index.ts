import type { Rule } from "../rule.js";
import noAccidentalExit from "./no-accidental-exit.js";
import noLostExit from "./no-lost-exit.js";
import noStaleStatus from "./no-stale-status.js";

export const flowRules: Rule[] = [noAccidentalExit, noLostExit, noStaleStatus];
