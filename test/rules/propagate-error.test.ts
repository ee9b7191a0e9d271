import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import rule from "../../src/rules/conventions/propagate-error.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { runBash } from "./run-bash.js";

const tester = new RuleTester();
const valid = (test) => tester.run(rule, { valid: [test] });
const invalid = (test) => tester.run(rule, { invalid: [test] });
const inFunction = (body) => `db::run() {\n${body}\nnext\n}\n`;
const endingIn = (body) => `db::run() {\n${body}\n}\n`;
/** `«…»` marks what the fix inserts. */
const before = (marked) => marked.replace(/«[^»]*»/g, "");
const after = (marked) => marked.replace(/[«»]/g, "");
const R = "« || return $?»";

describe("accepts", () => {
  it.each([
    '[ -f "$f" ] || throwArgument "$h" no || return $?',
    'catchEnvironment "$h" cp a b >log || returnClean $? "$tmp" || return $?',
    ...["return", "exit 1", "continue", "break", "{ undo; return 1; }", "status=$?", ":", "true"].map(
      (reaction) => `catchReturn a || ${reaction}`,
    ),
    ...["local failed=1", "((failures++))", "die no", '"$onError"', "if x; then return 1; fi"].map(
      (reaction) => `catchReturn a || ${reaction}`,
    ),
    ...["status=$?", "local status=$?", "return $?", "return", "if [ $? -ne 0 ]; then undo; fi"].map(
      (next) => `catchReturn a\n${next}`,
    ),
    'catchReturn a | tee log\ncodes=("${PIPESTATUS[@]}")',
    "if ! catchArgument a; then undo; fi",
    "while catchReturn a; do b; done",
    "if x=$(catchReturn a) && b; then c; fi",
    "catchReturn a && b || return $?",
    "catchReturn a || echo failed && return 1",
    "catchReturn a | tee log || return $?",
    "{ b; catchReturn a; } >log || return $?",
    "(cd x && catchReturn a) || return $?",
    "if b; then catchReturn a; else throwArgument c; fi || return $?",
    "case $1 in a) throwArgument a ;; esac\nreturn $?",
    'x="$(catchReturn a)/b" || return $?',
    "x=$(y=$(catchReturn a)) || return $?",
    'x+=("$(validate "$h" String a b)") || return $?',
    "x=$(catchReturn a || return $?; b) || return $?",
    "while read -r l; do b; done < <(catchReturn a; b)",
    "catchReturn a &",
    "if b; then throwArgument a; undo; return 1; fi",
    "for i in 1 2; do catchReturn a && break; sleep 1; done",
    "true || catchReturn a",
    "b || throwArgument a\nreturn 1",
    "exception::try b\nexception::catch Oops c",
    'validate "$h" String a b',
    "catcher a; throwaway b; echo throwArgument 'catchReturn a' # throwArgument",
    "cat <<EOF\nthrowArgument a\nEOF",
  ])("%s", (body) => valid(inFunction(body)));

  it("a callee or a reaction that always exits, in any file", async () => {
    const files = { "lib/e.sh": "stop() { echo no; exit 1; }\nthrowFatal() { stop; }\n" };
    await valid({
      code: inFunction("throwFatal a\ncatchReturn a || stop\ncatchReturn a || { b; stop; }"),
      files,
    });
    const returns = { "lib/e.sh": 'throwFatal() { [ "$1" ] || return 1; exit 1; }' };
    await invalid({ code: inFunction("throwFatal a"), files: returns });
  });
});

describe("fixes", () => {
  it.each([`if b; then throwArgument a${R}; fi\nc\nreturn 1`, `throwArgument a${R}\nb\nreturn $?`])(
    "a throw that a later return does not answer: %s",
    (body) => invalid({ code: endingIn(before(body)), output: endingIn(after(body)) }),
  );

  it.each([
    `[ -f "$f" ] || throwArgument "$h" no${R}`,
    `catchEnvironment "$h" cp a b || returnClean $? "$kept"${R}`,
    `catchReturn a >log 2>&1${R} # why`,
    `catchReturn a <<EOF${R}\ntext\nEOF`,
    `catchReturn a <<-'EOF' | sort${R}\n\ttext\n\tEOF`,
    `catchReturn a \\\n  b${R}; c`,
    `case $1 in a) shift && x=$(validate "$h" String a "$1")${R} ;; b) c ;; esac`,
    `if b; then __err::throw_bad a${R}; fi`,
    `for i in 1 2; do catchReturn a${R}; done || return $?`,
    `catchReturn a && catchReturn b${R}`,
    `catchReturn a || throwEnvironment b${R}`,
    `(cd x && catchReturn a)${R}`,
    `{ catchReturn a; } | sort${R}`,
    `x=$(catchReturn a${R}; b) || return $?`,
    `x=$(catchReturn a || return $?)${R}`,
    `x=\`catchReturn a\`${R}`,
    `if catchReturn a${R}; b; then c; fi`,
    `catchReturn a${R}\nreturn 0`,
    `for i; do x=$(validate a) && break${R}; done`,
    `catchReturn a || ! exec 3>&-${R}`,
    `log::info a && catchReturn a${R}`,
    `grep -q a b && «{ »catchReturn a« || return $?; }»`,
    `tmp=$(mktemp)\ncatchReturn a || returnClean $? "$tmp"${R}\nrm "$tmp"`,
    `[ -z "$1" ] && «{ »throwArgument "$h" no« || return $?; }»`,
    'throwArgument "$h" no «|| »return $?',
    `catchReturn a${R}\ntmp=$(mktemp)\nrm "$tmp"`,
    ...["set +e", 'cd "$start_page"', "echo popd", "trap - INT", 'rm "$oldTemp"'].map(
      (next) => `catchReturn a${R}\n${next}`,
    ),
    `tmp=$(mktemp)\nrm "$tmp"\ncatchReturn a${R}\nb`,
    `local n=1\nlog::info a\nmkdir -p out\ncatchReturn a${R}\nn=2\nlog::info b\nmake`,
  ])("%s", (body) =>
    invalid({ code: inFunction(before(body)), findings: 1, output: inFunction(after(body)) }),
  );

  it.each([
    `pushd x\ncatchReturn a${R}\nmuzzle popd`,
    ...["popd", "db::unlock"].map((next) => `catchReturn a${R}\n${next}`),
    `pushd a\npushd b\npopd\ncatchReturn a${R}\npopd`,
    `pushd a\nb || { popd; return 1; }\ncatchReturn a${R}\npopd`,
    `set +e\ncatchReturn a${R}\nset -e`,
    `dir=$(mktemp -d)\nrm "$dir/a"\ncatchReturn a${R}\nrm -r "$dir"`,
    `set -a\ncatchReturn source a${R}\nset +a`,
    `log=$(mktemp)\ncatchReturn a${R}\nrm -f "$log"`,
    `catchReturn a && [ -f b ]${R}`,
    `mkdir lock && catchReturn a${R}\nrmdir lock`,
    `mkdir lock\ntmp=$(mktemp)\ncatchReturn a || returnClean $? "$tmp"${R}\nrmdir lock`,
    ...[
      ['catchEnvironment "$h" mkdir "$d" || return $?', 'catchEnvironment "$h" /bin/rmdir "$d" || return $?'],
      ['echo $$ >"$pid"', ': >"$pid"'],
      ["exec 9>a", "exec 9>&-"],
      ["flock 9", "flock -u 9"],
      ["serve &", "kill $!"],
      ["id=$(docker run -d a)", 'docker rm "$id"'],
      ["sudo systemctl stop a", "sudo systemctl start a"],
      ["git stash", "git stash pop"],
      ["stty -echo", "stty echo"],
      ["umask 077", 'umask "$old"'],
      ["cd a", "cd .."],
      ["IFS=,", "IFS=$old"],
      ["BUSY=1", "unset BUSY"],
      ["mutex::acquire", "mutex::yield"],
      ["db_connect", "db_disconnect"],
      ["spinner 1", "spinner 0"],
      ["prepare", '"$afterwards"'],
    ].map(([take, release]) => `${take}\ncatchReturn a${R}\n${release}`),
  ])("only when asked: %s", (body) =>
    invalid({ code: inFunction(before(body)), output: null, unsafeOutput: inFunction(after(body)) }),
  );

  it.each([
    ["bin/run", "#!/bin/bash\ncatchReturn a« || exit $?»\nb\n"],
    ["lib/db.sh", `db::a() { :; }\ncatchReturn a${R}\nb\n`],
    [
      "lib/db.sh",
      'db::a() { :; }\nif [[ $0 == "${BASH_SOURCE[0]}" ]]; then catchReturn a« || exit $?»; b; fi\n',
    ],
  ])("at the top level of %s", (filename, code) =>
    invalid({ filename, code: before(code), output: after(code) }),
  );
});

describe("reports with no fix", () => {
  it.each([
    ["catchReturn a || retrun $?", "'retrun $?' is misspelt"],
    ["catchReturn a || r eturn $?", "misspelt"],
    ["catchReturn a || return$?", "misspelt"],
    ["catchReturn a || echo failed", "'echo' runs"],
    ["catchReturn a || { undo; echo failed; }", "status is lost"],
    ["local x=$(catchReturn a) || return $?", "'local' hides"],
    ['echo "$(catchReturn a)" || return $?', "lost"],
    ['echo "$(catchReturn a || return $?)"', "lost"],
    ['x=$(trim "$(catchReturn a)") || return $?', "lost"],
    ['x="$(catchReturn a)$(date)" || return $?', "lost"],
    ['read -r x <<<"$(catchReturn a)" || return $?', "lost"],
    ["cat <<EOF || return $?\n$(catchReturn a)\nEOF", "lost"],
    ["for x in $(catchReturn a); do b; done", "lost"],
  ])("%s", (body, message) =>
    invalid({ code: inFunction(body), findings: [{ text: "catchReturn", message }], unsafeOutput: null }),
  );
});

describe("options", () => {
  it("allowLast accepts only a status that the function does return", async () => {
    const code = "db::run() {\n  if a; then\n    catchReturn b\n  fi\n}";
    const options = { allowLast: true };
    await invalid({ code, findings: [{ line: 3, message: "last command" }] });
    await valid({ code, options });
    await invalid({ code: "db::run() { catchReturn b || echo failed; }", options });
    await invalid({ code: "db::run() { for x; do catchReturn b; done; }", options });
  });

  it("calls adds names", async () => {
    const code = inFunction("assertEquals a b\nasserted c");
    await valid(code);
    await invalid({ code, options: { calls: ["assert[A-Z]*"] }, findings: [{ text: "assertEquals" }] });
  });
});

describe("on generated functions", () => {
  const call = fc.constantFrom(
    `catchReturn step${R}`,
    `false || throwArgument "a || b"${R}`,
    `true && x=$(catchReturn step)${R}`,
    `catchReturn step 2>&1 </dev/null | cat${R}`,
    `catchReturn step || returnClean $?${R}`,
    `x="é😀$(validate step)"${R}`,
  );
  const { block } = fc.letrec((tie) => ({
    block: fc.array(tie("line"), { minLength: 1, maxLength: 3 }).map((lines) => lines.join("\n")),
    line: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(call, fc.constantFrom("", ";", " # note", "; :")).map((parts) => parts.join("")),
      fc.constant(`catchReturn step <<EOF${R}\nthrowArgument\nEOF`),
      call.map((code) => `case x in x) ${code} ;; esac`),
      tie("block").map((code) => `if true; then\n${code}\nfi`),
      tie("block").map((code) => `for i in 1 2; do\n${code}\ndone`),
      tie("block").map((code) => `{\n${code}\n} 2>&1`),
    ),
  }));

  it("puts back each stripped `|| return $?`, byte for byte", () =>
    fc.assert(
      fc.asyncProperty(block.map(inFunction), (code) =>
        invalid({ code: before(code), findings: code.split("«").length - 1, output: after(code) }),
      ),
      { seed: 2, numRuns: 30 },
    ));

  it("agrees with bash that the stripped function carries on and the fixed one stops", () => {
    const prelude = `set -o pipefail; next() { echo carried on; }; returnClean() { return "$1"; }
      catchReturn() { return 3; }; throwArgument() { return 3; }; validate() { return 3; }`;
    const run = (code) => spawnSync("bash", ["-c", `${prelude}\n${code}db::run`], { encoding: "utf8" });
    for (const code of fc.sample(block.map(inFunction), { seed: 2, numRuns: 15 })) {
      expect(run(before(code))).toMatchObject({ status: 0, stdout: "carried on\n" });
      expect(run(after(code))).toMatchObject({ status: 3, stdout: "" });
    }
  });
});

it("passes its own examples", () => tester.run(rule));

it("has no safe fix where something waits for a throw to succeed", () =>
  new RuleTester().run(rule, {
    invalid: [{ code: "f() {\n  throwIt && status=$?\n  next\n}", output: null }],
  }));

it("accepts a handler that takes the status, unless it fails in its turn", () =>
  tester.run(rule, {
    valid: ['catchReturn a || echo "status: $?"', 'catchReturn a || { log "a gave $?"; undo; }'].map(
      inFunction,
    ),
    invalid: [
      "catchReturn a || echo failed",
      'catchReturn a || { undo; echo "status: $?"; }',
      'catchReturn a || returnClean $? "$tmp"',
      'catchReturn a || throwEnvironment h "a gave $?"',
      'catchReturn a || { echo "status: $?"; retrun 1; }',
    ].map(inFunction),
  }));

it("leaves alone a throw that is an alias", () => {
  const files = { "lib/exception.sh": "alias throw='kind=manual exception::raise'\n" };
  return tester.run(rule, {
    valid: [{ code: inFunction("throw no"), files }],
    invalid: [inFunction("throw no"), { code: inFunction("throwArgument h no"), files }],
  });
});

describe("a return that does not work", () => {
  const prelude = `throwArgument() { return 3; }
catchReturn() { "$@" || return 3; }
say() { echo "$1" >&2; }
next() { echo carried on; }
`;
  const program = (body) => `#!/bin/bash\n${prelude}${inFunction(body)}db::run\n`;
  const sample = (body) => ({ filename: "bin/run", code: program(body) });
  /** `$ok` is `true` or `false`; the function is to go on for the one and fail for the other. */
  const works = (body) => {
    const [good, bad] = ["true", "false"].map((ok) => runBash(`ok=${ok}\n${program(body)}`));
    return good.stdout.endsWith("carried on\n") && bad.stdout === "" && bad.status !== 0;
  };
  const guard = "if [ $ok = false ]; then throwArgument || return $?; fi";
  const direct = "catchReturn $ok || return $?";
  const saved = 'catchReturn $ok || { status=$?; say no; return "$status"; }';
  const assigned = "name=$(catchReturn $ok) || return $?";

  it.each([
    ["[ $ok = false ] && throwArgument || return $?", "write 'if test; then", guard],
    ["! $ok && throwArgument || return 1", "when the test", guard],
    ["[[ $ok == false ]] && { say no; throwArgument; } || exit $?", "when the test", guard],
    ["echo $ok | grep -q false && throwArgument || return", "when the test", guard],
    ["if ! catchReturn $ok; then return $?; fi", "after '!'", direct],
    ["if ! name=$(catchReturn $ok); then return; fi", "after '!'", assigned],
    ['if ! catchReturn $ok; then status=$?; return "$status"; fi', "after '!'", saved],
    ["! catchReturn $ok && exit $?", "after '!'", direct],
    ["catchReturn $ok || { echo no >&2; return $?; }", "after 'echo'", saved],
    ["if ! catchReturn $ok; then say no; return $?; fi", "after 'say'", saved],
    ["catchReturn $ok\nif [ $? -ne 0 ]; then return $?; fi", "after the test", direct],
    ["catchReturn $ok || return $#", "'return $#' is misspelt", direct],
    ['catchReturn $ok || { say no; return "$#"; }', "misspelt", saved],
    [
      "catchReturn $ok || echo no >&2 || return $?",
      "'echo' runs",
      "catchReturn $ok || { say no; return 1; }",
    ],
    ["catchReturn $ok || say no || return $?", "'say' runs", saved],
    ["catchReturn $ok | sort || return $?", "Without pipefail", assigned],
    ["name=$(catchReturn $ok | sort) || return $?", "Without pipefail", assigned],
    ["catchReturn $ok | sort", "Without pipefail", "set -o pipefail\ncatchReturn $ok | sort || return $?"],
    ["name=$(catchReturn $ok) other=$(:) || return $?", "lost", assigned],
  ])("%s", async (body, message, advised) => {
    await invalid({ ...sample(body), findings: [{ message }], output: null });
    await valid(sample(advised));
    expect(works(body)).toBe(false);
    expect(works(advised)).toBe(true);
  });

  it.each([
    "[ $ok = false ] && «{ »throwArgument || return $?«; }»",
    `echo a | while read -r _; do catchReturn $ok || return $?; done${R}`,
    `echo a | { catchReturn $ok || exit; say a; }${R}`,
    `(catchReturn $ok || return $?; say a)${R}`,
  ])("is mended when asked: %s", async (body) => {
    await invalid({ ...sample(before(body)), findings: 1, output: null, unsafeOutput: program(after(body)) });
    expect([works(before(body)), works(after(body))]).toEqual([false, true]);
  });

  it("advises braces after a test, as the fix writes them", async () => {
    const body = "[ $ok = false ] && «{ »throwArgument« || return $?; }»";
    const findings = [{ message: "write 'test && { throwArgument … || return $?; }'" }];
    await invalid({ ...sample(before(body)), findings, output: program(after(body)) });
    expect(works(after(body))).toBe(true);
  });

  it.each([
    "say a && catchReturn $ok || return $?",
    "name=$(($(catchReturn $ok) + 1)) || return $?",
    "[ a ] && $ok || throwArgument || return $?",
    "if catchReturn $ok; then :; else return $?; fi",
    "if ! catchReturn $ok; then say no; throwArgument; return $?; fi",
    "catchReturn $ok\n[ $? -eq 0 ] || return 1",
    "while read -r _; do catchReturn $ok || return $?; done <<<a",
    'catchReturn $ok | sort\n[ "${PIPESTATUS[0]}" -eq 0 ] || return 1',
  ])("accepts %s", async (body) => {
    await valid(sample(body));
    expect(works(body)).toBe(true);
  });

  it("leaves no generated function silent that carries on after a failure", async () => {
    const { wrapped } = fc.letrec((tie) => ({
      wrapped: fc.oneof(
        { maxDepth: 4, depthSize: "large" },
        fc.constant("catchReturn $ok"),
        fc
          .tuple(
            fc.constantFrom(
              ...["{ @; } || return $?", "{ @; } || return $?", "{ @; } || exit 1", "{ @; }; return $?"],
              ...["( @ )", "name=$( @ )", "local name=$( @ )", "{ @; } | cat", "cat </dev/null | { @; }"],
              ...["@; say a", "say a; @", "{ @; } && say a", "{ @; } || say a", "for i in 1; do @; done"],
              ...["if true; then @; fi", "if ! { @; }; then return $?; fi"],
            ),
            tie("wrapped"),
          )
          .map(([shape, inner]) => shape.replace("@", () => inner)),
      ),
    }));
    const bodies = [...new Set(fc.sample(wrapped, { seed: 5, numRuns: 120 }))];
    const losing = bodies.filter((body) => runBash(`ok=false\n${program(body)}`).status === 0);
    expect(losing.length).toBeGreaterThan(20);
    for (const body of losing) await invalid(sample(body));
  });

  it("judges a function that is named to exit by its body", () =>
    tester.run(rule, {
      valid: [inFunction("catchReturn a || die")],
      invalid: [{ code: inFunction("catchReturn a || die"), files: { "lib/e.sh": "die() { echo no; }\n" } }],
    }));
});

it("leaves alone a catch_… function that cannot fail", async () => {
  const calling = (body) => `catch_all() { ${body}; }\n${inFunction("catch_all a")}`;
  await valid(calling("trap cleanup INT TERM"));
  await valid(calling('echo "2>&1 || die"'));
  await invalid({ code: calling('"$@"'), findings: [{ text: "catch_all" }] });
});
