import { printableJson } from "../source/printable.js";
import type { Format } from "./format.js";

export const json: Format = (report) => printableJson(report);
