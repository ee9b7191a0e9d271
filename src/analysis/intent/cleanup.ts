// What looks temporary, and what looks as if it removes it.

/** `$tmp_file`, `/tmp/build` */
export function isPlainlyTemporary(word: string): boolean {
  return /^"?(\$\{?_*te?mp(?!lat|t)|\/tmp\/)/i.test(word);
}

export function mentionsTemporary(text: string): boolean {
  return /te?mp(?!lat|t)|scratch/i.test(text);
}

/** A statement that calls one of these on failure has its own way to clean up. */
export function isNamedToUndo(name: string): boolean {
  return /clean|undo/i.test(name);
}

/** It removes what it is given, or sees to that later. */
export function isNamedToClean(name: string): boolean {
  return /clean|remove|delete|(^|[_:.])rm|undo|trap|defer|exit|finally|dispose|destroy|track|register/i.test(
    name,
  );
}

export function seemsToMakeTemporary(code: string): boolean {
  return /mktemp|temporary/i.test(code);
}
