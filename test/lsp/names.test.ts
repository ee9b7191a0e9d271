import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { fn, project, ROOT } from "../support/project.js";
import { editor } from "./editor.js";

const SHOP = {
  "lib/db.sh": `DB_FILE=db.txt\n${fn("db::open", 'local mode=r\n  echo "😀 $mode ${DB_FILE}"')}${fn("db::close", "inner() { :; }")}`,
  "lib/cart.sh":
    "# Adds.\n# Requires: db::open tidy.sh\ncart::add() {\n  db::open\n  trap db::open EXIT\n}\n",
  "bin/shop":
    '#!/bin/bash\nroot=$(dirname "$0")/..\nsource "$root/lib/db.sh"\ndb::open "$DB_FILE"\nusage() { :; }\nusage\n',
  "bin/tidy.sh": "#!/bin/bash\nroot=/\nusage() { :; }\nusage\n",
};

async function opened(files, ...names) {
  const e = await editor(project(files));
  for (const name of names) e.open(name);
  const ask =
    (method) =>
    async (name, marked, includeDeclaration = true) =>
      (await e.at(name, marked, method, { context: { includeDeclaration } })).map(e.shown).sort();
  const rename = async (name, marked, newName) => e.applied(await e.at(name, marked, "rename", { newName }));
  return { ...e, definition: ask("definition"), references: ask("references"), rename };
}

test("definitions of functions, variables, sourced files and Requires: tokens", async () => {
  const e = await opened(SHOP, "bin/shop", "lib/cart.sh", "lib/db.sh");
  for (const [name, marked, expected] of [
    ["bin/shop", "db::|open", ["lib/db.sh:3 db::open"]],
    ["bin/shop", "\nusage|\n", ["bin/shop:5 usage"]],
    ["bin/shop", "$DB_|FILE", ["lib/db.sh:1 DB_FILE"]],
    ["bin/shop", "$ro|ot/lib", ["bin/shop:2 root"]],
    ["bin/shop", "lib/d|b.sh", ["lib/db.sh:1"]],
    ["bin/shop", "dir|name", []],
    ["lib/db.sh", "😀 $mod|e", ["lib/db.sh:4 mode"]],
    ["lib/cart.sh", "Requires: db|::open", ["lib/db.sh:3 db::open"]],
    ["lib/cart.sh", "ti|dy.sh", ["bin/tidy.sh:1"]],
    ["lib/cart.sh", "trap db::op|en", ["lib/db.sh:3 db::open"]],
  ])
    expect(await e.definition(name, marked), marked).toEqual(expected);
});

test("a `require` and its functions lead into the bundled runtime", async () => {
  const e = await opened(
    { run: '#!/bin/bash\nsource "$(bashlint runtime path)"\nrequire log\nlog::info hi\n' },
    "run",
  );
  const [[library], [definition]] = await Promise.all(
    ["require l|og", "log::|info"].map((marked) => e.at("run", marked, "definition")),
  );
  expect(fileURLToPath(library.uri)).toBe(join(ROOT, "runtime/lib/log.sh"));
  expect(definition.uri).toBe(library.uri);
  expect(readFileSync(fileURLToPath(library.uri), "utf8").split("\n")[definition.range.start.line]).toMatch(
    /^log::info\(/,
  );
  await expect(e.rename("run", "log::|info", "log::say")).rejects.toThrow("Cannot rename");
});

test("references leave out what merely has the same name", async () => {
  const e = await opened(SHOP, "bin/shop", "lib/db.sh");
  const calls = ["bin/shop:4", "lib/cart.sh:2", "lib/cart.sh:4", "lib/cart.sh:5"].map(
    (place) => `${place} db::open`,
  );
  expect(await e.references("lib/db.sh", "db::o|pen()", false)).toEqual(calls);
  expect(await e.references("bin/shop", "db::|open")).toEqual([...calls, "lib/db.sh:3 db::open"]);
  expect(await e.references("bin/shop", "us|age()")).toEqual(["bin/shop:5 usage", "bin/shop:6 usage"]);
  expect(await e.references("bin/shop", "ro|ot=")).toEqual(["bin/shop:2 root", "bin/shop:3 root"]);
  expect(await e.references("lib/db.sh", "DB|_FILE=", false)).toEqual([
    "bin/shop:4 DB_FILE",
    "lib/db.sh:5 DB_FILE",
  ]);
});

test("a rename edits every use of a function or a variable, in unsaved text too", async () => {
  const e = await opened(SHOP, "bin/shop", "lib/db.sh");
  e.edit("bin/shop", "\nusage\n", "\nusage; db::open\n");
  const replaced = (old, text, ...names) =>
    Object.fromEntries(names.map((name) => [name, e.text(name).replaceAll(old, text)]));
  expect(await e.at("bin/shop", "db::|open", "prepareRename")).toMatchObject({ placeholder: "db::open" });
  expect(await e.rename("bin/shop", "db::|open", "db::connect")).toEqual(
    replaced("db::open", "db::connect", "bin/shop", "lib/db.sh", "lib/cart.sh"),
  );
  expect(await e.rename("bin/shop", "DB|_FILE", "DB_PATH")).toEqual(
    replaced("DB_FILE", "DB_PATH", "bin/shop", "lib/db.sh"),
  );
  expect(await e.rename("bin/shop", "ro|ot=", "top")).toEqual(replaced("root", "top", "bin/shop"));

  const body = 'local n=1; (( n++ )); read -r n; [[ -v n ]]; echo "${#n} $((n + 1)) ${x:n}"; unset n';
  e.edit("lib/db.sh", "inner() { :; }", body);
  const renamed = await e.rename("lib/db.sh", "local |n", "count");
  expect(renamed["lib/db.sh"]).toContain(body.replace(/\bn\b/g, "count"));
});

test("a rename that is not safe is refused, with the reason", async () => {
  const e = await opened({
    ".bashlintrc": "ignore: old",
    "old/x.sh": "a::old\n",
    "lib/b.sh": fn("b::one", "echo $shared"),
    "lib/a.sh": "",
  });
  for (const [text, newName, reason] of [
    [fn("a::|one") + fn("a::two"), "a::two", "'a::two' is taken"],
    [fn("a::|one"), "a b; rm", "cannot be the name of a function"],
    [fn("a::|one", 'next="a::one"'), "a::new", "may or may not mean the function"],
    [fn("a::|old"), "a::new", "old/x.sh mentions it"],
    [fn("a::one", "gr|ep x"), "find", "no function"],
    ["export A_|X=1\n", "y", "environment"],
    [': "${A_|X:=1}"\n', "y", "environment"],
    ["A_|X=$A_X:more\n", "y", "environment"],
    ['echo "$A_|X"\nA_X=1\n', "y", "environment"],
    ["set -a\nA_|X=1\n", "y", "environment"],
    ["IF|S=:\n", "y", "its meaning"],
    ["sha|red=1\n", "y", "lib/b.sh has that name too"],
    [fn("a::one", "local sha|red=1; b::one"), "y", "b::one uses a variable of that name"],
    [fn("a::one", "local |x=1; fill x"), "y", "lib/a.sh:3 may or may not"],
    [fn("a::one", "local |x=1; trap 'echo $x' RETURN"), "y", "lib/a.sh:3 may or may not"],
    [fn("a::one", 'local |x=1; echo "${!1}"'), "y", "lib/a.sh:3 may or may not"],
    [fn("a::one", 'local |x=1; echo "${list[x]}"'), "y", "lib/a.sh:3 may or may not"],
    [fn("a::one", "local |x=$x"), "y", "before it declares it"],
    [fn("a::one", "local |x=1 y=2"), "y", "'y' is taken"],
    [fn("a::one", "local |x=1\n  if"), "y", "cannot be read"],
  ]) {
    e.open("lib/a.sh", text.replace("|", ""));
    await expect(e.rename("lib/a.sh", text, newName), text).rejects.toThrow(reason);
    e.close("lib/a.sh");
  }
});

test("symbols of a document, and of the workspace with no document open", async () => {
  const e = await opened(SHOP);
  const found = async (query) =>
    (await e.request("workspace/symbol", { query })).map(({ location }) => e.shown(location));
  expect(await found("dbo")).toEqual(["lib/db.sh:8 db::close", "lib/db.sh:3 db::open"]);
  expect(await found("ADD")).toEqual(["lib/cart.sh:3 cart::add"]);
  e.open("lib/db.sh");
  expect(
    await e.request("textDocument/documentSymbol", { textDocument: { uri: e.uri("lib/db.sh") } }),
  ).toMatchObject([
    { name: "DB_FILE", kind: 13 },
    { name: "db::open", kind: 12, detail: "Does its job.", children: [] },
    { name: "db::close", children: [{ name: "inner" }] },
  ]);
});

test.each(['b::one "', "if b::one; then", "x=$(b::one ", "while b::one; do {"])(
  "half-typed code can be navigated, from inside and outside: %s",
  async (typed) => {
    const e = await opened({ "lib/a.sh": "", "lib/b.sh": fn("b::one", "a::one; a::two") }, "lib/b.sh");
    e.open("lib/a.sh", fn("a::one", typed) + fn("a::two"));
    expect(await e.definition("lib/a.sh", "b::|one")).toEqual(["lib/b.sh:2 b::one"]);
    expect(await e.definition("lib/b.sh", "a::|one")).toEqual(["lib/a.sh:2 a::one"]);
    expect(await e.definition("lib/b.sh", "a::|two")).toEqual(["lib/a.sh:6 a::two"]);
    expect(await e.references("lib/b.sh", "b::|one", false)).toEqual(["lib/a.sh:3 b::one"]);
    expect((await e.at("lib/b.sh", "a::|two", "hover")).contents.value).toContain("Does its job.");
    const symbols = await e.request("textDocument/documentSymbol", {
      textDocument: { uri: e.uri("lib/a.sh") },
    });
    expect(symbols.map(({ name }) => name)).toEqual(["a::one", "a::two"]);
  },
);

test("an ignored file can be navigated", async () => {
  const e = await opened(
    { ...SHOP, ".bashlintrc": "ignore: old", "old/x.sh": "own() { db::open; }\nown\n" },
    "old/x.sh",
  );
  expect(await e.definition("old/x.sh", "db::|open")).toEqual(["lib/db.sh:3 db::open"]);
  expect(await e.definition("old/x.sh", "\now|n")).toEqual(["old/x.sh:1 own"]);
});
