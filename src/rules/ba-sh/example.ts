import type { Example } from "../rule.js";

export const header = (placeholder: string): string => `counter() {
  local code
  code=$(<counter.class)
  eval "\${code//${placeholder}/$1}"
}`;

const CLASS = `__OBJECT___step=1

__OBJECT__.step() {
  if [ "$1" = "=" ]; then __OBJECT___step=$2; else echo "$__OBJECT___step"; fi
}`;

/** A file in a project that has the class `counter`. */
export function example(filename: string, code: string): Example {
  const files = Object.entries({ "counter.h": header("__OBJECT__"), "counter.class": CLASS });
  const others = Object.fromEntries(files.filter(([path]) => path !== filename));
  return { code, filename, files: others, settings: { frameworks: ["ba-sh"] } };
}
