import type { Rule } from "../rule.js";
import bashVersion from "./bash-version.js";
import blankLineAfterFunction from "./blank-line-after-function.js";
import executableBit from "./executable-bit.js";
import fileHeader from "./file-header.js";
import noExitInLibrary from "./no-exit-in-library.js";
import noLeakedCd from "./no-leaked-cd.js";
import noSourceSideEffects from "./no-source-side-effects.js";
import readLastLine from "./read-last-line.js";
import strictMode from "./strict-mode.js";
import tempCleanup from "./temp-cleanup.js";
import trailingAnd from "./trailing-and.js";
import validateType from "./validate-type.js";

export const hygieneRules: Rule[] = [
  bashVersion,
  blankLineAfterFunction,
  executableBit,
  fileHeader,
  noExitInLibrary,
  noLeakedCd,
  noSourceSideEffects,
  readLastLine,
  strictMode,
  tempCleanup,
  trailingAnd,
  validateType,
];
