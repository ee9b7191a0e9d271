import type { Framework } from "./framework.js";

export const frameworks: Framework[] = [];
