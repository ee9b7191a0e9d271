// What looks temporary, and what looks as if it removes it.

/** It removes what it is given, or sees to that later. */
export function isNamedToClean(name: string): boolean {
  return /clean|remove|delete|(^|[_:.])rm|undo|trap|defer|exit|finally|dispose|destroy|track|register/i.test(
    name,
  );
}

export function seemsToMakeTemporary(code: string): boolean {
  return /mktemp|temporary/i.test(code);
}
