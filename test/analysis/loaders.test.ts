import { expect, test } from "vitest";
import { fn, project } from "../support/project.js";
import { indexOf } from "./index-of.js";

// Each name is there twice, so that no case can pass on a unique file name alone.
const libraries = Object.fromEntries(
  ["lib/a.sh", "lib/b.sh", "old/lib/a.sh", "old/lib/b.sh"].map((path) => [path, `echo ${path}\n`]),
);
const withLoader = (loader, call) => ({
  ...libraries,
  "boot.sh": `TOP=\${BASH_SOURCE[0]%/*}\n${loader}\n`,
  "bin/app": `#!/bin/bash\n. "\${0%/*}/../boot.sh"\n${call}\n`,
});
const USE = 'use() { source "$TOP/lib/$1.sh"; }';

test.each([
  [USE, "use b; use a"],
  [USE, 'for name in a b; do use "$name"; done'],
  ['use() { local name=${1:?} file; file=$TOP/lib/$name.sh; . "$file"; }', "use a"],
  ['use() { for name in "$@"; do . "$TOP/lib/$name.sh"; done; }', "use a b"],
  ['use() { local dir=$1 && shift; for name; do . "$TOP/$dir/$name.sh"; done; }', "use old/lib b a"],
  ['use() { while (($#)); do . "$TOP/lib/$1.sh"; shift; done; }', "use b a"],
  ['use() { shift; . "$TOP/lib/$1.sh"; }', 'use "the first" b'],
  ['use() { . "$1"; }', 'use "${0%/*}/../old/lib/a.sh"'],
  ['use() { . "$@"; }', 'use "$TOP/lib/a.sh" lib/b.sh'],
  ['use() { . "$(dirname "${BASH_SOURCE[1]}")/$1"; }', "use ../lib/a.sh"],
  ['use() { for d in none lib; do [ ! -f "$TOP/$d/$1.sh" ] || . "$TOP/$d/$1.sh"; done; }', "use a"],
  [`${USE}\nall() { for one; do use "$one"; done; }\nboth() { all "$@"; }`, "both a b"],
])("follows %s through: %s", (loader, call) => {
  const files = withLoader(loader, call);
  const here = project(files);
  const loaded = here.exec("bash", [here.path("bin/app")]).stdout.trim();
  const index = indexOf(files);
  expect(index.importsOf("bin/app")).toEqual(["boot.sh", ...loaded.split("\n")]);
  expect(index.loadedBy("bin/app").complete).toBe(true);
});

test("an import has its argument's span, and is conditional as a source is", () => {
  const files = withLoader(USE, 'use a\n[ -z "$1" ] || use "b"\n. /etc/x');
  const imports = indexOf(files).resolvedImports("bin/app").slice(1);
  expect(
    imports.map(({ fact }) => [files["bin/app"].slice(fact.start, fact.end), !!fact.conditional]),
  ).toEqual([
    ["a", false],
    ['"b"', true],
    ["/etc/x", false],
  ]);
});

test.each([
  [USE, 'use "$1"'],
  [USE, "use a; each use b"],
  [USE, ":"],
  ['use() { . "$TOP/lib/${1%.x}.sh"; }', "use a"],
  ['use() { [ "$1" != -q ] || shift; . "$TOP/lib/$1.sh"; }', "use a"],
  ['use() { . "$TOP/lib/$1.sh"; use "$NEXT"; }', "use a"],
])("%s may load any library after: %s", (loader, call) => {
  const index = indexOf(withLoader(loader, call));
  expect(index.loadedBy("bin/app").complete).toBe(false);
  expect(index.loadersOf("lib/b.sh").has("bin/app")).toBe(true);
});

test("a file's own function of that name is the one that it calls", () => {
  expect(indexOf(withLoader(USE, "use() { echo $1; }\nuse a")).importsOf("bin/app")).toEqual(["boot.sh"]);
});

test("a directive that has gone stale does not replace the file that is loaded", () => {
  const files = { "lib/a.sh": "", "lib/b.sh": "", "x.sh": '# shellcheck source=lib/b.sh\n. "$LIB/a.sh"' };
  expect(indexOf(files).importsOf("x.sh")).toEqual(["lib/a.sh"]);
});

test("follows a chain of 2,000 imports", () => {
  const chain = Array.from({ length: 2000 }, (_, n) => [`lib/m${n}.sh`, n < 1999 ? `use m${n + 1}` : ""]);
  const index = indexOf({ ...withLoader(USE, "use m0"), ...Object.fromEntries(chain) });
  expect(index.loadedBy("bin/app").paths.size).toBe(2002);
  expect(index.loadersOf("lib/m1999.sh").has("bin/app")).toBe(true);
});

test.each([
  [USE, "use gone", ["error"]],
  [USE, "use gone || true", []],
  ['use() { [ -f "$TOP/lib/$1.sh" ] || return 1; . "$TOP/lib/$1.sh"; }', "use gone", []],
  ['use() { if [ -f "$TOP/lib/$1.sh" ]; then . "$TOP/lib/$1.sh" || exit; fi; }', "use gone", []],
  ['use() { [ -f "$TOP/lib/$1.sh" ] || die "no $1"; . "$TOP/lib/$1.sh"; }', "use gone", ["error"]],
  ['use() { if [ ! -r "$1" ]; then echo no; return 2; fi; . "$1"; }', 'use "${0%/*}/gone.sh"', ["error"]],
  ['use() { . "$1"; }', "use /lib/gone.sh", []],
  ['use() { . "$MODS/$1.sh"; }', "use c; use d; use gone", []],
  ['use() { . "$MODS/$1.sh"; }', "use c; use d; use e; use gone", ["warning"]],
])("import-resolves judges %s in: %s", (loader, call, severities) => {
  const modules = { "mods/c.sh": fn("c"), "mods/d.sh": fn("d"), "mods/e.sh": fn("e") };
  const { files } = project({ ...withLoader(loader, call), ...modules }).report([
    "--only",
    "import-resolves",
    ".",
  ]);
  expect(files.flatMap(({ findings }) => findings.map(({ severity }) => severity))).toEqual(severities);
});

test("files that load each other never end, unless the loader has a guard", () => {
  const cycle = (loader) =>
    project({ ...withLoader(loader, "use a"), "lib/a.sh": "use b", "lib/b.sh": "use a" }).findings([
      "--only",
      "no-import-cycle",
      ".",
    ]);
  expect(cycle(USE)).toEqual(["lib/a.sh:1 no-import-cycle", "lib/b.sh:1 no-import-cycle"]);
  expect(cycle('use() { seen "$1" && return; . "$TOP/lib/$1.sh"; }')).toEqual([]);
});
