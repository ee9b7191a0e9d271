import { toJson } from "../cache/pack.js";
import type { Codec } from "../cache/shelf.js";
import type { FileResult } from "./file-phase.js";

export const storedResult: Codec<FileResult> = { encode: toJson, decode: JSON.parse };
