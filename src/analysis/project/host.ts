/** The world outside the facts. Paths are from the project root. */
export interface Host {
  kindOf(path: string): "file" | "directory" | undefined;
  readText(path: string): string | undefined;
  /** An answer about a file's text, kept between runs under the name `question`. It must be small, and JSON. */
  recall<Answer>(path: string, question: string, compute: (text: string) => Answer): Answer | undefined;
  /** Every file of the project that is not ignored, shell or not. */
  paths(): readonly string[];
  /** Those of `paths` that are links to shell files of the project, and so hold no further code. */
  readonly links: ReadonlySet<string>;
  /** Whether a program of this name is installed here. */
  isOnPath(name: string): boolean;
}
