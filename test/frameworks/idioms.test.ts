import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { findingsOf, lintIn, projectOf } from "./project.js";

const found = async (framework, rule, files) =>
  findingsOf(await lintIn(projectOf(files), { frameworks: [framework], only: [rule], shellcheck: true })).map(
    (finding) => finding.split(" ")[0],
  );

test("framework-sh: a library may be the user's, unless the project keeps its own", async () => {
  const files = { "a.sh": "require colours\n" };
  expect(await found("framework-sh", "import-resolves", files)).toEqual([]);
  expect(await found("framework-sh", "import-resolves", { ...files, "lib/db.sh": "" })).toEqual(["a.sh:1"]);
});

test("zesk: a Debugging comment waives only the line that it is the hash of", async () => {
  const hash = createHash("sha1").update("set -x\n").digest("hex");
  expect(await found("zesk", "no-xtrace", { "a.sh": `# Debugging: ${hash}\nset -x\nset -ex\n` })).toEqual([
    "a.sh:3",
  ]);
});

test("zesk: an installed copy is indexed and not linted, and replaces the list of names", async () => {
  const files = {
    "bin/install-bin-build.sh": "set -x\n",
    "bin/build/tools.sh": "set -x\n",
    "bin/build/tools/file.sh": "fileSize() { :; }\n",
    "bin/tools/a.sh": "# Requires: fileSize\n# Requires: fileColour\nbackupRun() { :; }\n",
  };
  expect(await found("zesk", "no-xtrace", files)).toEqual([]);
  expect(await found("zesk", "requires-met", files)).toEqual(["bin/tools/a.sh:2"]);
});

test("zesk: assertions pass their status on, and assertStatistics is none", async () => {
  const calls = ["assertEquals", "assertStringEmpty", "assertStatus", "assertStartsWith", "assertStatistics"];
  const files = { "a.sh": `check() {\n${calls.join("\n")}\n:\n}\n` };
  expect(await found("zesk", "propagate-error", files)).toEqual(["a.sh:2", "a.sh:3", "a.sh:4", "a.sh:5"]);
});

test("zesk: every ShellCheck finding is an error", async () => {
  const root = projectOf({ "a.sh": "#!/bin/bash\nsource bin/build/tools.sh\necho $1\n" });
  const { files } = await lintIn(root, { shellcheck: true });
  expect(files[0].findings).toContainEqual(
    expect.objectContaining({ shellcheckLevel: "info", severity: "error" }),
  );
});

test("ash: a module's private functions are its own, and installed modules are not linted", async () => {
  const files = {
    "ash_config.yaml": "name: Shop\n",
    "callable.sh": "Ash__import example.org/tax\nShop__callable_main() {\n  Shop_round\n  Tax_table\n}\n",
    "lib/money.sh": "Shop__format() { :; }\nShop_round() { :; }\n",
    "ash_modules/example.org/tax/lib/tax.sh": "Tax__rate() { Shop_round; }\nTax_table() { :; }\n",
  };
  expect(await found("ash", "no-private-access", files)).toEqual(["callable.sh:4"]);
});

test("bang: a module may be in a lookup folder", async () => {
  const files = { "a.sh": "b.module.append_lookup_dir /opt/modules\nb.module.require colours\n" };
  expect(await found("bang", "import-resolves", files)).toEqual([]);
});

test("bang: a variable given by name is read", async () => {
  const files = { "a.sh": "hosts=(a b)\nports=(1 2)\nin_array? a hosts\n" };
  expect(await found("bang", "shellcheck/SC2034", files)).toEqual(["a.sh:2"]);
});

test("bash-plus-plus: import loads each name, and leaves remote ones alone", async () => {
  const files = {
    "a.sh": "import Classes util/db https://example.org/x.sh\nimport Classes nowhere\n",
    "util/db.sh": "",
  };
  expect(await found("bash-plus-plus", "import-resolves", files)).toEqual(["a.sh:2"]);
});

test("bash-plus-plus: only the object of a call may go unquoted", async () => {
  const files = { "a.sh": '#!/bin/bash\nnew Timer lap\n$lap.label= "$1"\n$lap.label= $1\n' };
  expect(new Set(await found("bash-plus-plus", "shellcheck/SC2086", files))).toEqual(new Set(["a.sh:4"]));
});

test("bash-the-objects: a class may be declared in line, and a field's type is a class", async () => {
  const files = { "a.sh": "class Lamp\n  inst var watts\n  inst Bulb bulb\nimport Lamp\nnew Lamp desk\n" };
  expect(await found("bash-the-objects", "import-resolves", files)).toEqual(["a.sh:3"]);
});

test("bash-lib: a list given by name is read", async () => {
  const files = { "a.sh": "chores=(a b)\nidle=(c)\nlist_size chores\n" };
  expect(await found("bash-lib", "shellcheck/SC2034", files)).toEqual(["a.sh:2"]);
});
