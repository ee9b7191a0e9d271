import type { Rule } from "../rule.js";
import argumentCount from "./argument-count.js";
import importResolves from "./import-resolves.js";
import missingImport from "./missing-import.js";
import noDeprecated from "./no-deprecated.js";
import noDuplicateFunction from "./no-duplicate-function.js";
import noGlobalLeak from "./no-global-leak.js";
import noImportCycle from "./no-import-cycle.js";
import noLostMutation from "./no-lost-mutation.js";
import noPrivateAccess from "./no-private-access.js";
import noUndefinedFunction from "./no-undefined-function.js";
import noUnusedFunction from "./no-unused-function.js";
import requiresComplete from "./requires-complete.js";
import variableNamespace from "./variable-namespace.js";

export const projectRules: Rule[] = [
  noUndefinedFunction,
  importResolves,
  missingImport,
  noImportCycle,
  noDuplicateFunction,
  noUnusedFunction,
  noPrivateAccess,
  argumentCount,
  noDeprecated,
  noLostMutation,
  requiresComplete,
  variableNamespace,
  noGlobalLeak,
];
