// Which names suggest code that was copied from another project.

export function isVendorFolder(name: string): boolean {
  return /^([._]?vendor(ed|s)?|third[-_]?party|3rd[-_]?party|externals?|deps|bpkg_modules|\.?venv)$/i.test(
    name,
  );
}

const OFTEN_COPIED =
  /^(bats-(core|assert|support|file|mock)|shunit2|shflags|sharness\.sh|gradlew|mvnw|config\.(guess|sub)|install-sh|ltmain\.sh|depcomp|wait-for-it\.sh|\.?bash-preexec\.sh|\.?git-(completion\.bash|prompt\.sh))$/;

/** A folder or script that a tool has its users check in; but not in that tool's own project, whose README opens with its name. */
export function isWellKnownCopy(name: string, readme: () => string): boolean {
  if (!OFTEN_COPIED.test(name)) return false;
  const opening = readme().split("\n", 5).join("\n").toLowerCase();
  return !opening.includes(name.replace(/\.(ba)?sh$/, ""));
}
