export const ROLES = ["library", "script", "test"] as const;

export type Role = (typeof ROLES)[number];
