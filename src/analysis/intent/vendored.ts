// Which names suggest code that was copied from another project.

export function isVendorFolder(name: string): boolean {
  return /^([._]?vendor(ed|s)?|third[-_]?party|3rd[-_]?party|externals?|deps|bpkg_modules|\.?venv|bats-(core|assert|support|file|mock)|shunit2)$/i.test(
    name,
  );
}

/** Scripts that build tools and test frameworks have their users check in. */
export function isWellKnownCopy(path: string): boolean {
  return /(^|\/)(shunit2|shflags|sharness\.sh|gradlew|mvnw|config\.(guess|sub)|install-sh|ltmain\.sh|depcomp|wait-for-it\.sh|\.?bash-preexec\.sh|\.?git-(completion\.bash|prompt\.sh))$/.test(
    path,
  );
}
