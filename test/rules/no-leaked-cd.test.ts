import { test } from "vitest";
import rule from "../../src/rules/hygiene/no-leaked-cd.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester();
const fn = (body) => `db::dump() {\n${body}\n}\n`;

test("accepts each way of staying or going back", () =>
  tester.run(rule, {
    valid: [
      `(cd "$1" && make); x=$(cd "$1" && pwd); cd "$1" | cat`,
      `pushd "$1" >/dev/null || return 1\nmake\npopd || return 1`,
      `cd "$1" || return\nmake\ncd - || return`,
      `cd "$1"; make; cd "$OLDPWD"`,
      `local here=$PWD\ncd "$1"\ncd sub\nmake\ncd "$here"`,
      `local here; here=$(pwd)\nif ! cd "$1"; then return 1; fi\nmake || { cd "$here"; return 1; }\ncd -- "$here"`,
      `for d in */; do cd "$d" || continue; make; cd ..; done`,
      `pushd "$1"; trap popd RETURN; make || return`,
      `[ -z "$1" ] || pushd "$1"\nmake\n[ -z "$1" ] || popd`,
      `if [ -n "$1" ]; then cd "$1"; fi\nmake\nif [ -n "$1" ]; then cd -; fi`,
      `catchReturn "$h" muzzle pushd "$1" || return\nmake || returnUndo $? muzzle popd || return\nmuzzle popd`,
      `local undo=(popd)\npushd "$1"\nmake || returnUndo $? "\${undo[@]}" || return\npopd`,
      `cd "$1" && exec make`,
      `pushd "$1"\nmake\npopd || cd /`,
      `pushd -n "$1"; echo cd x`,
    ].map(fn),
    invalid: [],
  }));

test("reports a path that leaves without going back", () =>
  tester.run(rule, {
    valid: [],
    invalid: [
      {
        code: fn(`cd "$1" || return\ncd sub\nmake`),
        findings: [{ text: 'cd "$1"', message: /when db::dump ends/ }],
      },
      {
        code: fn(`pushd "$1"\nmake || return\npopd`),
        findings: [{ line: 2, message: /returns on line 3.*'popd'/ }],
      },
      ...[
        `cd "$1" && make && cd -`,
        `builtin cd "$1"; make`,
        `local dir; dir=$(cd "$1" && pwd); cd /; cd "$dir"; make`,
        `for d in */; do pushd "$d"; make || break; popd; done`,
        `case $1 in a) cd a ;; esac; make`,
        `if [ -d a ]; then cd a; fi; if ! make; then cd -; return 1; fi`,
        `catchEnvironment "$h" pushd "$1" || return; make`,
      ].map(fn),
    ],
  }));

test("leaves alone a function that is there to move", () =>
  tester.run(rule, {
    valid: [
      `mkcd() { mkdir "$1" && cd "$1"; }`,
      `db::enter() { pushd "$1"; }`,
      `homeGo() { cd "$1"; }`,
      `# Change into the data folder.\ndb::a() { cd "$1"; }`,
      `db::a() { about 'cd to the data'; cd "$1"; }`,
      `db::a() { cd "$1"; ls; }\ndb::b() { pushd .; each db::a; popd; }`,
      `_db::a() { cd "$1"; ls; }\ndb::b() { (_db::a x); }`,
    ],
    invalid: [`# Archives a directory.\ndb::a() { cd "$1"; tar -c .; }`],
  }));

test("takes a comment for a stated purpose only if it speaks of moving the shell", () => {
  const said = (comment) => `# ${comment}\n${fn('cd "$1"; make')}`;
  return tester.run(rule, {
    valid: ["Sets the working directory.", "Go one folder up.", "Moves into the project."].map(said),
    invalid: [
      ...["Set up the build directory.", "Move the logs to the archive folder."].map(said),
      'go_build() { cd "$1"; go build; }',
    ],
  });
});

test("takes a `try` block for a subshell", () =>
  tester.run(rule, { valid: [fn('try\n{\ncd "$1"\n}')], invalid: [fn('{\ncd "$1"\n}')] }));

test("accepts a function whose every caller goes back", () => {
  const callee = fn('cd "$1"');
  return tester.run(rule, {
    valid: [
      `${callee}db::all() { local back=$PWD; db::dump a; cd "$back"; }\ndb::unload() { unset -f db::dump; }`,
      ':db:root() { cd "$1"; pwd; }\ndb::all() { root=$(:db:root a); }',
    ],
    invalid: [`${callee}db::all() { local back=$PWD; db::dump a; echo "$back"; }`],
  });
});

test("sees a way back that a wrapper is given as a string", () => {
  const ending = (last) => `db::a() {\n  local start=$PWD\n  cd "$1" || return\n  make\n  ${last}\n}`;
  return tester.run(rule, {
    valid: ['run "cd \\"${start}\\""', "run 'cd -'"].map(ending),
    invalid: ['run "cd $other"', 'run "cd $start/build"', 'echo "cd $start"'].map(ending),
  });
});

test("leaves alone a path resolver that is captured, and a directory named as the way back", () => {
  const resolver = 'db::real() {\n  cd "$1" || return\n  echo "$(pwd -P)/db"\n}\n';
  return tester.run(rule, {
    valid: [`${resolver}DB=$(db::real .)`, 'db::a() { make || cd "$original_dir"; }'],
    invalid: [resolver, `${resolver}DB=$(db::real .)\ndb::a() { db::real ..; }`],
  });
});

test("tells by a function's body whether it ends the shell, and by the name only for a stranger", () => {
  const using = (name, body) => ({
    code: fn(`pushd "$1" || return\nif make; then popd; else ${name}; fi`),
    files: body ? { "lib/log.sh": `${name}() { ${body}; }\n` } : {},
  });
  return tester.run(rule, {
    valid: [using("log::stop", "echo no; exit 1"), using("die")],
    invalid: [using("die", "echo no"), using("log::stop", "[ -t 1 ] || exit 1"), using("log::stop")],
  });
});

test("tells by a function's body whether it runs its arguments", () => {
  const using = (name, body) => ({ code: `${fn(`${name} cd "$1"`)}${name}() { ${body}; }\n` });
  return tester.run(rule, {
    valid: [using("quietly", 'echo "$@"'), fn('teach cd "$1"')],
    invalid: [using("db::hush", '"$@" >/dev/null'), fn('quietly cd "$1"')],
  });
});

test("takes a call for the way back only if the function does not come back itself", () => {
  const calling = (body) => ({
    code: fn('pushd "$1"\nfs::tidy'),
    files: { "lib/fs.sh": `fs::tidy() { ${body}; }\n` },
  });
  return tester.run(rule, { valid: [calling("rm -f lock; popd")], invalid: [calling("pushd /; ls; popd")] });
});

test("says that a way back in the same list is skipped on a failure", () =>
  tester.run(rule, {
    valid: [fn('pushd "$1" && { make; echo done; } && popd')],
    invalid: [
      { code: fn('pushd "$1" && make && popd'), findings: [{ message: /if a command between .* fails/ }] },
    ],
  }));
