import type { Rule } from "../rule.js";
import docMatchesCode from "./doc-matches-code.js";
import functionNamespace from "./function-namespace.js";
import noXtrace from "./no-xtrace.js";
import propagateError from "./propagate-error.js";
import requiresMet from "./requires-met.js";
import usageComment from "./usage-comment.js";

export const conventionRules: Rule[] = [
  functionNamespace,
  propagateError,
  noXtrace,
  usageComment,
  requiresMet,
  docMatchesCode,
];
