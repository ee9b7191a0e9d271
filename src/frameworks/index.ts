import type { Rule } from "../rules/rule.js";
import { ash } from "./ash.js";
import { baSh } from "./ba-sh.js";
import { bang } from "./bang.js";
import { bashLib } from "./bash-lib.js";
import { bashPlusPlus } from "./bash-plus-plus.js";
import { bashTheObjects } from "./bash-the-objects.js";
import { frameworkSh } from "./framework-sh.js";
import type { Framework } from "./framework.js";
import { runtime } from "./runtime.js";
import { skeleton } from "./skeleton.js";
import { zesk } from "./zesk.js";

export const frameworks: Framework[] = [
  frameworkSh,
  zesk,
  ash,
  bang,
  skeleton,
  bashPlusPlus,
  bashTheObjects,
  baSh,
  bashLib,
];

/** The rules that run only where the bundled runtime, or a framework, is in force. */
export const frameworkRules: Rule[] = [runtime, ...frameworks].flatMap(({ rules }) => rules ?? []);
