import type { Rule } from "../rule.js";
import argumentValue from "./argument-value.js";
import cliUsage from "./cli-usage.js";
import handlerDefined from "./handler-defined.js";
import objectUsage from "./object-usage.js";
import passByName from "./pass-by-name.js";
import requireUsage from "./require-usage.js";
import testUsage from "./test-usage.js";
import undoStep from "./undo-step.js";

export const runtimeRules: Rule[] = [
  handlerDefined,
  undoStep,
  argumentValue,
  passByName,
  requireUsage,
  cliUsage,
  objectUsage,
  testUsage,
];
