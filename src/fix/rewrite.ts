import type { Content } from "../source/overlay.js";

/** A file before and after its fixes. */
export interface Rewrite {
  /** Absolute. */
  path: string;
  before: Content;
  after: Content;
}
