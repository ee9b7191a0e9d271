import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { isDisproved } from "../../src/analysis/program/shellcheck-corrections.js";
import { Lines } from "../../src/source/lines.js";
import { indexOf } from "./index-of.js";

/** The real ShellCheck's findings of some codes in `path`, as the text they point at, before and after correction. */
function corrected(codes, path, files, options = {}) {
  const text = files[path];
  const command = `shellcheck --norc -s bash -f json1 -i ${codes} - || true`;
  const { comments } = JSON.parse(execFileSync("bash", ["-c", command], { input: text, encoding: "utf8" }));
  const lines = new Lines(text);
  const findings = comments.map(({ code, message, line, column, endLine, endColumn }) => ({
    code,
    message,
    start: lines.offset({ line, column }),
    end: lines.offset({ line: endLine, column: endColumn }),
  }));
  const project = indexOf(files, options);
  const kept = findings.filter((finding) => !isDisproved(finding, project.file(path), text, project));
  const show = (list) => list.map(({ start, end }) => text.slice(start, end));
  return { before: show(findings), after: show(kept) };
}

test("SC2034 goes when another file reads the variable, by its value or its name", () => {
  const files = {
    "lib/log.sh": 'say() { echo "$level"; }\nsize() { local -n list=$1; echo "${#list[@]}"; }',
    other: '#!/bin/bash\ncount=2\necho "$count"',
    run: "#!/bin/bash\n. lib/log.sh\nlevel=1\nunread=1\ncount=1\nitems=(a)\nsize items\napp_name=x",
  };
  const { before, after } = corrected(2034, "run", files, { idioms: { implicitVariables: ["app_*"] } });
  expect(before).toEqual(["level", "unread", "count", "items", "app_name"]);
  expect(after).toEqual(["unread", "count"]);
});

test("SC2034 goes for a library's namespaced global, but not for a local", () => {
  const files = { "lib/db.sh": "DB_PORT=1\nPORT=2\ndb::f() { local db_x=1; }" };
  expect(corrected(2034, "lib/db.sh", files)).toEqual({
    before: ["DB_PORT", "PORT", "db_x"],
    after: ["PORT", "db_x"],
  });
});

test("SC2154 goes when a file loaded with this one assigns the variable", () => {
  const files = {
    "lib/db.sh": "port=1\ndb::f() { local hidden=1; }",
    other: "#!/bin/bash\nfar=1",
    run: '#!/bin/bash\n. lib/db.sh\necho "$port" "$hidden" "$far"',
  };
  expect(corrected(2154, "run", files)).toEqual({
    before: ["$port", "$hidden", "$far"],
    after: ["$hidden", "$far"],
  });
});

test("SC2317 and SC2329 go for a function that is used, but not for code after a return", () => {
  const run = `#!/bin/bash
hook() { echo hook; if [ "$1" ]; then return 1; else return 0; fi; echo dead; }
idle() { echo idle; }
. lib/db.sh
exit 0`;
  const { before, after } = corrected([2317, 2329], "run", { "lib/db.sh": "db::f() { hook; }", run });
  // From 0.11 on, an unused function gets one SC2329 as a whole, instead of SC2317 for each command.
  const firstWords = (texts) => texts.map((text) => /echo (\w+)/.exec(text)?.[1]);
  expect(firstWords(before)).toContain("hook");
  const asWhole = before.some((text) => text.startsWith("idle()"));
  expect(firstWords(after)).toEqual(asWhole ? ["idle"] : ["dead", "idle"]);
});

test("SC1091 always goes, and other codes stay", () => {
  const files = { run: "#!/bin/bash\n. ./absent.sh\necho $1" };
  expect(corrected(1091, "run", files)).toEqual({ before: ["./absent.sh"], after: [] });
  expect(corrected(2086, "run", files)).toEqual({ before: ["$1"], after: ["$1"] });
});

const SCRIPT = "#!/bin/bash\n";

test.each([
  [2034, "f() { local -n out=$1; out=1; }", "f() { local -n out=$1; }"],
  [2034, "set -a\nzone=1\nset +a", "set -a\nset +a\nzone=1"],
  [2034, ". ./export-all.sh\nzone=1", "zone=1\n. ./export-all.sh"],
  [2153, '. ./dirs.sh\nAPP_DIR=1\necho "$APP_DIR$APP_DIRS"', 'APP_DIR=1\necho "$APP_DIR$APP_DIRS"'],
  [2154, ". ./table.sh\ntable[shade]=1", ". ./table.sh\nrow[shade]=1"],
  [2004, ". ./table.sh\nk=1\ntable[$k]=1", ". ./table.sh\nk=1\nrow[$k]=1"],
  [2164, ". ./strict.sh\ncd /srv\nls", "cd /srv\n. ./strict.sh"],
  [2164, ". ./strict.sh\nf() { cd /srv; ls; }\nf", ". ./strict.sh\nf() { cd /srv; ls; }\nf || ls"],
  [2317, "return 2 2>/dev/null || exit 2", "exit 2\necho late"],
])("SC%i goes for %j, and stays for %j", (code, wrong, right) => {
  const libraries = {
    "export-all.sh": "set -o allexport",
    "dirs.sh": "APP_DIRS=/srv",
    "table.sh": "declare -gA table=()\ndeclare -ga row=()",
    "strict.sh": "set -e",
  };
  const after = (run) => corrected(code, "run", { ...libraries, run: SCRIPT + run }).after;
  expect(after(wrong)).toEqual([]);
  expect(after(right)).not.toEqual([]);
});

test("SC2119 and SC2120 go when another file passes arguments", () => {
  const left = (call) =>
    corrected([2119, 2120], "lib/out.sh", {
      "lib/out.sh": 'out::line() { echo "$@"; }\nout::gap() { out::line; }',
      run: `${SCRIPT}. lib/out.sh\n${call}`,
    }).after;
  expect(left("out::line title")).toEqual([]);
  expect(left("out::line")).toHaveLength(2);
});

test("SC2154 stays if only a library that no program loads with this one assigns the name", () => {
  const left = (run) =>
    corrected(2154, "lib/page.sh", {
      "lib/page.sh": 'page::home() { echo "$site"; }',
      "lib/sites.sh": "sites::pick() { site=a; }",
      ...(run && { run: `${SCRIPT}. lib/page.sh\n${run}` }),
    }).after;
  expect(left("page::home")).toEqual(["$site"]);
  for (const run of [
    undefined,
    ". lib/sites.sh; page::home",
    '. "$1"; page::home',
    "f() { local site=a; page::home; }; f",
  ])
    expect(left(run), run).toEqual([]);
});
