/** A stretch of a file's text, in UTF-16 offsets. The end is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Just the offsets of a node, fit to keep after its tree is gone. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
