/** Each compound command, substitution, `${…}` and arithmetic bracket is one level. */
export const MAX_NESTING = 500;

export class NestingError extends Error {
  override name = "NestingError";

  constructor() {
    super(`The code nests more than ${MAX_NESTING} levels deep.`);
  }
}
