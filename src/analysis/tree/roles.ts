export const ROLES = ["library", "script", "test"] as const;

export type Role = (typeof ROLES)[number];

/** What a project does with one of its files. A file that is sourced as well as run counts as run. */
export type Use = "sourced" | "run";
