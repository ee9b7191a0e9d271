import { expect, test } from "vitest";
import { applyEdits } from "../../src/source/edit.js";
import { indexOf } from "./index-of.js";

const wrappers = `attempt() { local handler=$1 && shift; "$@" || "$handler" $?; }
quietly() { attempt die "$@" >/dev/null; }
loop_a() { loop_b "$@"; }
loop_b() { loop_a "$@" || "\${@:2}"; }
either() { local fn=$1; if [ "$fn" = -q ]; then fn=$2; fi; "$fn"; }
`;

function referencesIn(code, idioms = {}) {
  const project = indexOf({ "wrappers.sh": wrappers, "x.sh": code }, { idioms });
  const references = project.referencesIn(project.file("x.sh"));
  for (const { name, start, end } of references) expect(code.slice(start, end)).toBe(name);
  return references.map(({ name, kind, count }) => `${name}:${kind}${count ?? ""}`).join(" ");
}

test.each([
  ['"a" 1 2; echo "$(b)"; command c; d "$@"', "a:command2 b:command0 d:command"],
  ["trap 'a; b \"$x; y\" || c' EXIT; trap - INT; trap EXIT", "a:handler b:handler c:handler"],
  ["complete -o default -F a tool; export -f b; command -v c", "a:handler b:name c:name"],
  ["alias ll='a -l'", "a:alias"],
  ["attempt a b c", "attempt:command3 a:handler b:command1"],
  ['attempt "$h" quietly a b', "attempt:command4 quietly:command2 a:command1"],
  ['attempt "$@" a', "attempt:command"],
  ["loop_a a b", "loop_a:command2 b:command0"],
  ["either a b", "either:command2"],
])("finds the references in: %s", (code, expected) => {
  expect(referencesIn(code)).toBe(expected);
});

test("honours a framework's callbacks", () => {
  expect(referencesIn("on.exit a b", { callbacks: [{ command: "on.*", position: 2 }] })).toBe(
    "on.exit:command2 b:handler",
  );
});

test("adds the names that an extension links", () => {
  const extension = {
    key: "objects",
    extract: (script) => /^new (\w+)/.exec(script.text)?.[1],
    link: (extracted) => ({ providedFunctions: [...extracted.values()].map((name) => `${name}.*`) }),
  };
  const project = indexOf(
    { "a.sh": "new car", "b.sh": 'eval "get_$1() { :; }"' },
    { idioms: { extensions: [extension] } },
  );
  expect(["car.go", "bus.go", "get_x"].map((name) => project.isProvided(name))).toEqual([true, false, true]);
});

test("the call graph has each edge once, to the definition that the caller means", () => {
  const project = indexOf({
    "lib/a.sh": "constructor() { :; }\nusage() { :; }",
    run: "#!/bin/bash\nusage() { constructor; constructor; ls; }\nusage",
  });
  expect(project.callGraph()).toEqual([
    { from: { path: "run", name: "usage" }, to: { path: "lib/a.sh", name: "constructor" } },
    { from: { path: "run", name: undefined }, to: { path: "run", name: "usage" } },
  ]);
});

const library = '# Usage: trim TEXT\ntrim() { echo "trim: $1"; }\n';

function renamed(files, options = {}) {
  const texts = { "lib/text.sh": library, "wrappers.sh": wrappers, ...files };
  const edits = indexOf(texts, options).renameEdits("trim", "text::trim");
  const apply = ([path, text]) => [
    path,
    applyEdits(
      text,
      edits.filter((edit) => edit.path === path),
    ),
  ];
  if ("declined" in edits) return undefined;
  return Object.fromEntries(Object.entries(texts).map(apply));
}

test("a rename changes every reference, and no other text", () => {
  const user = (name) => `# Requires: ${name}
f() { local trim=1; x=$(${name} "$trim"); quietly ${name} a; say "Got $(${name} b)"; trap '${name}; ls' EXIT; export -f ${name}; }
case $1 in trim) echo trim; git trim ;; esac # trim
`;
  const result = renamed({ "x.sh": user("trim") });
  expect(result["x.sh"]).toBe(user("text::trim"));
  expect(result["lib/text.sh"]).toBe('# Usage: text::trim TEXT\ntext::trim() { echo "trim: $1"; }\n');
});

test.each([
  ["the new name is taken", "text::trim() { :; }"],
  ["another file defines it", "trim() { :; }"],
  ["it is kept in a variable", 'action=trim; "$action"'],
  ["it may be computed", '"tr$1"'],
  ["a case pattern leads to it", 'case $1 in trim) "$1" ;; esac'],
  ["an unknown command gets it", "register trim"],
  ["an unknown command gets it in a string", 'check "trim a"'],
  ["it is compared with the stack", "f() { [[ ${FUNCNAME[1]} == trim ]]; }"],
  ["it is spelt in pieces", 'tr"im" a'],
])("there is no rename when %s", (_, code) => {
  expect(renamed({ "x.sh": code })).toBeUndefined();
});

test("there is no rename that would miss code out of reach", () => {
  expect(renamed({ "<runtime>/x.sh": "f() { :; }" })).toBeDefined();
  expect(renamed({ "../x.sh": "trim a" })).toBeUndefined();
  expect(renamed({}, { unindexed: { "test/text.inc": "check() { trim a; }" } })).toBeUndefined();
  expect(renamed({ "lib/text.sh": 'trim() { "_${FUNCNAME[0]}"; }' })).toBeUndefined();
  expect(indexOf({ "<runtime>/text.sh": library }).renameEdits("trim", "text::trim")).toHaveProperty(
    "declined",
  );
});
