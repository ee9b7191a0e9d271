import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { indexOf } from "./index-of.js";

// Each name is there twice, so that no case can pass on a unique file name alone.
const libraries = Object.fromEntries(
  ["lib/a.sh", "lib/b.sh", "old/lib/a.sh", "old/lib/b.sh"].map((path) => [path, `echo ${path}\n`]),
);

function loadedByBash(files) {
  const root = mkdtempSync(join(tmpdir(), "imports-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return execFileSync("bash", [join(root, "bin/app")], { cwd: root, encoding: "utf8" })
    .trim()
    .split("\n");
}

test.each([
  'source "$(dirname "$0")/../lib/a.sh"',
  ". `dirname $0`/../lib/a.sh",
  'source "${BASH_SOURCE[0]%/*}/../lib/a.sh"',
  'source "${BASH_SOURCE%/*/*}/lib/a.sh"',
  'here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" &>/dev/null && pwd -P)\nsource "$here/../lib/a.sh"',
  'readonly root=$(cd "$(dirname "$0")" || exit; cd ..; pwd)\nlib=$root/lib\nsource "$lib/a.sh"',
  'source "$(dirname "$(dirname "$(readlink -f "$0")")")/lib/a.sh"',
  'source "$(realpath "${0%/*}/../lib")/a.sh"',
  'lib=${APP_LIB:-${0%/*}/../lib}\nsource "$lib/a.sh"',
  ': "${APP_LIB:=${0%/*}/../lib}"\nsource "$APP_LIB/a.sh"',
  'for file in "${0%/*}"/../lib/*.sh; do source "$file"; done',
  'for name in a b; do source "${0%/*}/../lib/$name.sh"; done',
  'for file in "${0%/*}"/../lib/{a,b}.sh; do source "$file"; done',
  'names=(a b)\nfor name in "${names[@]}"; do source "${0%/*}/../lib/$name.sh"; done',
  'load() { source "$here/../lib/a.sh"; }\nhere=${0%/*}\nload',
  'self=$0\nwhile [ -h "$self" ]; do self=$(readlink "$self" | cat); done\nsource "${self%/*}/../lib/a.sh"',
  'dir=${0%/*}/../old/lib\ndir=${0%/*}/../lib\nsource "$dir/a.sh"',
  "source lib/a.sh",
  '# shellcheck source=lib/a.sh\nsource "$(ls lib/a*)"',
])("resolves what bash loads for: %s", (code) => {
  const files = { ...libraries, "bin/app": `#!/bin/bash\n${code}\n` };
  const project = indexOf(files);
  expect(project.importsOf("bin/app")).toEqual(loadedByBash(files));
  expect(project.loadedBy("bin/app").complete).toBe(true);
});

test("uses a directory that another file works out", () => {
  const project = indexOf({
    ...libraries,
    "init.sh": "HOME_DIR=${BASH_SOURCE%/*}/old",
    "x.sh": '. "$HOME_DIR/lib/a.sh"',
  });
  expect(project.importsOf("x.sh")).toEqual(["old/lib/a.sh"]);
});

test("falls back on libraryPath, and then on a tail that fits one file", () => {
  const files = { ...libraries, "x.sh": "source a.sh", "y.sh": '. "$D/old/lib/b.sh"', "z.sh": '. "$D/b.sh"' };
  const project = indexOf(files, { libraryPath: ["old/lib"] });
  expect(project.importsOf("x.sh")).toEqual(["old/lib/a.sh"]);
  expect(project.importsOf("y.sh")).toEqual(["old/lib/b.sh"]);
  expect(project.loadedBy("z.sh")).toEqual({ paths: new Set(["z.sh"]), complete: false });
  expect(project.mayLoadTogether("z.sh", "lib/b.sh")).toBe(true);
  expect(project.mayLoadTogether("x.sh", "lib/b.sh")).toBe(false);
});

test("names the targets that exist and are not indexed", () => {
  const project = indexOf(
    { "a.sh": '. "${BASH_SOURCE%/*}/../common/x"\n. "${BASH_SOURCE%/*}/absent"' },
    { unindexed: { "../common/x": "" } },
  );
  expect(project.unindexedImports()).toEqual(["../common/x"]);
  expect(project.importsOf("a.sh")).toEqual([]);
});

test("asks a framework's importer, and trusts the computed source inside it", () => {
  const resolve = (name) =>
    name === "core" ? { kind: "provided" } : { kind: "files", paths: [`lib/${name}.sh`] };
  const idioms = { importers: [{ command: "use", loadsEach: true, resolve }], preloadedFiles: ["boot.sh"] };
  const project = indexOf(
    { ...libraries, "boot.sh": 'use() { . "$1"; }', "x.sh": "use a core b", "y.sh": 'use "$1"' },
    { idioms },
  );
  expect(project.loadedBy("x.sh")).toEqual({
    paths: new Set(["x.sh", "boot.sh", "lib/a.sh", "lib/b.sh"]),
    complete: true,
  });
  expect(project.loadedBy("y.sh").complete).toBe(false);
});

test("survives variables that double in size, or refer to each other", () => {
  const doubling = Array.from({ length: 200 }, (_, n) => `v${n + 1}=$v${n}$v${n}`).join("\n");
  const project = indexOf({ "a.sh": `v0=\${0%/*}\n${doubling}\n. "$v200"\nf() { a=$b; b=$a; . "$a"; }` });
  expect(project.loadedBy("a.sh").complete).toBe(false);
});
