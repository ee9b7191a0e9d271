// What looks as if it goes back to an earlier working directory.
// What looks as if it goes back to an earlier working directory.

/** `orig_dir`, `saved_pwd` */
export function namesSavedDirectory(variable: string): boolean {
  return /^_*(orig(inal)?|prev(ious)?|saved)_?(dir|pwd|cwd)$/i.test(variable);
}

export function isNamedToGoBack(name: string): boolean {
  return /popd|pop_?dir/i.test(name);
}

/** As the argument of `cd`: `-`, `"$old"`, `"$start_dir"`. */
export function looksLikeWayBack(word: string): boolean {
  return /^-$|^"?\$\{?_*(old|orig|prev|save|start|[cp]wd|here)/i.test(word);
}
