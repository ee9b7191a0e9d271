import { test } from "vitest";
import { frameworks } from "../../src/frameworks/index.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const rules = new Map(frameworks.flatMap(({ rules }) => rules).map((rule) => [rule.id, rule]));

function cases(id, defaults, tests) {
  const tester = new RuleTester({ settings: { frameworks: [id.split("/")[0]] }, ...defaults });
  test(id, () => tester.run(rules.get(id), tests));
}

const at = (code, ...texts) => ({ code, findings: texts.map((text) => ({ text })) });

test.each([...rules.values()])("the examples of $id", (rule) => new RuleTester().run(rule));

cases(
  "framework-sh/require-usage",
  {},
  {
    valid: [
      "db::open() { declare rows; }\ndeclare -F db::open\nreadonly DB_PORT=1",
      "queues::size() { :; }\nrequire queue",
      { code: "#!/bin/bash\ndeclare -A seen\nmain", filename: "run.sh" },
    ],
    invalid: [
      at("require a b c", "b c"),
      at("typeset -i DB_COUNT\ndb::open() { :; }", "typeset -i DB_COUNT"),
    ],
  },
);

cases(
  "zesk/handler-defined",
  {},
  {
    valid: [
      'run() { unset "_${FUNCNAME[0]}"; local all=("_${FUNCNAME[0]}"); }',
      'run() { "__${FUNCNAME[0]}"; }',
      { code: 'run() { "_${FUNCNAME[0]}" 0; }', files: { "lib/handlers.sh": "_run() { :; }" } },
      { code: 'run() { "_${FUNCNAME[0]}" 0; }', filename: "bin/identical/frame.sh" },
    ],
    invalid: [
      {
        code: 'backup() { helpArgument "_${FUNCNAME[0]}"; "_$FUNCNAME" 0; }\n_bakcup() { :; }',
        findings: [{ message: "Did you mean '_bakcup'?" }],
      },
    ],
  },
);

const IDENTITY = "name: 'Shop' # shown in logs\npackage: example.org/shop\ndefault_alias: shop\n";

cases(
  "ash/module-config",
  {},
  {
    valid: [
      { code: "Shop__total() { :; }", files: { "ash_config.yaml": IDENTITY } },
      { code: "Shop__total() { :; }", files: { "ash_config.yaml": "name: Shop\n", "callable.sh": "" } },
      {
        code: "Shop__test_a() { :; }",
        filename: "m/test.sh",
        files: { "m/ash_config.yaml": `${IDENTITY}test_prefix: "Shop"\r\n` },
      },
    ],
    invalid: [
      {
        code: "Shop__total() { :; }",
        files: { "ash_config.yaml": "name: Shop\npackage:\n" },
        findings: [{ message: "'package' or 'default_alias'" }],
      },
      {
        ...at("Shop__callable_main() { :; }", "Shop__callable_main"),
        filename: "callable.sh",
        files: { "ash_config.yaml": IDENTITY },
      },
    ],
  },
);

cases(
  "bang/task-entry",
  {},
  {
    valid: [{ code: "b.test.up() { :; }", filename: "tests/tasks/up_test.sh" }],
    invalid: [{ ...at("btask.down.run() { :; }", "btask.down.run"), filename: "tasks/up.sh" }],
  },
);

cases(
  "bang/try-block",
  {},
  {
    valid: [
      "b.try.do a\nif done_early; then b.try.end; return; fi\nb.catch E f\nb.try.end",
      "if quick; then b.try.do a; else b.try.do b; fi\nb.catch E f\nb.try.end",
      "b.try.do a\nb.try.do b\nb.try.end\nb.catch E f\nb.try.end",
    ],
    invalid: [
      at("b.try.do a\nb.catch E f\nb.try.do b\nb.try.end", "b.try.do a"),
      at("one() { b.try.do a; }\ntwo() { b.finally f; b.try.end; }", "b.try.do a", "b.finally f"),
    ],
  },
);

cases(
  "skeleton/command-description",
  {},
  {
    valid: ['about() { description "$1"; }\nfunction @list() { about "Lists"; }'],
    invalid: [
      at('function @list() { execute() { description "Lists"; }; }', "@list"),
      at('tidy() { :; }\nfunction @list() { tidy; description ""; }', "@list"),
    ],
  },
);

cases(
  "skeleton/teardown-main",
  {},
  {
    valid: ["teardown() { :; }", 'source skeleton.sh\nteardown() { :; }\n__main "$@"'],
    invalid: [at("source skeleton.sh\n__main\nteardown() { :; }", "teardown")],
  },
);

cases(
  "skeleton/option-scope",
  {},
  {
    valid: [
      "function @a() { declare -g n=$param; execute() { echo $n; }; }",
      "function @a() { local n=$param; m=$n; execute() { echo $m; }; }",
      "function @a() { local n=$param; execute() { local n=1; echo $n; }; }",
    ],
    invalid: [
      at("function @a() { declare n; n=$param; execute() { ((n > 1)); }; }", "n"),
      at('function @a() { local -a tags=("${param[@]}"); help() { echo "${tags[*]}"; }; }', "tags"),
    ],
  },
);

const TIMER =
  "Timer=(\n  function start\n  declare -a laps\n  declare label = none\n)\nTimer::start() { :; }\n";

cases(
  "bash-plus-plus/method-defined",
  {},
  {
    valid: [
      "words=(function declare while until)\ncall=(declare -p x)\npairs=(a b c d)",
      { code: "Timer=(function start)", files: { "lib/start.sh": "Timer::start() { :; }" } },
    ],
    invalid: [
      at("Timer=(function go = Timer::begin)\nTimer::go() { :; }", "Timer::begin"),
      at("Timer=(proc go)\nTimer::go() { :; }", "proc"),
    ],
  },
);

cases(
  "bash-plus-plus/member-access",
  { files: { "Timer.sh": TIMER } },
  {
    valid: [
      'new Timer t\n$t.laps+= 1\n"${t}".label= "a b"\necho "$($t.label)"\n$t.$1\n$t.sta$1',
      "new Remote r\n$r.anything",
      "$tool.sh --help\nsetup.sh",
    ],
    invalid: [
      at('new Timer t\n$t.label="$1"', '$t.label="$1"'),
      at("new Timer t\nt.label= a", "t.label="),
      at("Cup=(function fill)\nCup::fill() { local self=$1; $self.level; }", "$self.level"),
    ],
  },
);

const LAMP = {
  "Classes/Lamp.class.sh":
    "class Lamp\n  public show\n  inst var watts\nLamp::Lamp() { :; }\nLamp::show() { echo $title; }\n",
};

cases(
  "bash-the-objects/method-defined",
  { files: LAMP },
  {
    valid: [
      "class Spot\n  subclass Lamp\n  public Spot\n  public show\nnew Spot s\ns.show",
      "class Spot\n  subclass Elsewhere\n  public aim\nnew Spot s\ns.turn",
      "class A\n  subclass B\nclass B\n  subclass A\nsetup.sh",
    ],
    invalid: [
      at("class Spot\n  subclass Lamp\n  public aim", "aim"),
      at("class Spot\n  subclass Lamp\nSpot::aim() { :; }\nnew Spot s\necho $(s.aim)", "s.aim"),
    ],
  },
);

cases(
  "bash-the-objects/named-argument",
  { files: LAMP },
  {
    valid: [
      'new Lamp l "watts:60"\nl.show title: watts:60\nl.show all: a watts:60',
      "new Lamp l\nl.show http://example.org\nl.show host:80",
      "deploy.sh watts:60",
    ],
    invalid: [
      {
        code: 'new Lamp l watts:60\nl.show title:"a b"',
        findings: 2,
        output: 'new Lamp l watts: 60\nl.show title: "a b"',
      },
    ],
  },
);

const constructor = (name) => `${name}() { . <(sed "s/__IT__/$1/g" ${name}.class); }\n`;
const CLASSES = {
  "all.h": `${["box", "lid", "bin", "bag"].map(constructor).join("")}crate() { box "$1"; lid "$1"; }\n`,
  "box.class": 'for p in width depth; do\n  eval "__IT__.$p() { :; }"\ndone\n',
  "lid.class": "__IT__.open() { :; }\n",
  "bin.class": "box __IT__\n__IT__.empty() { :; }\n",
  "bag.class": 'for p in $BAG_FIELDS; do eval "__IT__.${p}() { :; }"; done\n',
};

cases(
  "ba-sh/placeholder",
  { files: CLASSES },
  {
    valid: [
      {
        code: 'cup() {\n  # was s/OLD/$1/ on lid.class\n  . <(sed "s/__CUP__/$1/g" cup.class)\n}',
        filename: "cup.h",
      },
    ],
    invalid: [
      { ...at("__IT__.open() { :; }\n__LID__.shut() { :; }", "__LID__.shut"), filename: "lid.class" },
    ],
  },
);

cases(
  "ba-sh/property-access",
  { files: CLASSES, filename: "pack.sh" },
  {
    valid: [
      "box b\nlid b\nb.width = 1\nb.open",
      "crate c\nc.depth\nc.open",
      "bin b\nb.width\nb.empty",
      "bag b\nb.anything = 1",
      "box b\nlid b.top\nb.top.open\nb.paint() { :; }\nb.paint",
      "echo b\nb.width=1",
    ],
    invalid: [
      at("bin b\nb.open", "b.open"),
      {
        ...at("__IT__.open() { __IT__.widht; }", "__IT__.widht"),
        filename: "lid.class",
        files: { "all.h": CLASSES["all.h"] },
      },
      {
        code: 'box b\nb.width="a b"\nb.width= 2\nb.width =3\nb.width=',
        findings: 4,
        output: 'box b\nb.width = "a b"\nb.width = 2\nb.width = 3\nb.width = ""',
      },
    ],
  },
);

cases(
  "bash-lib/load-guard",
  {},
  {
    valid: [
      'A_VERSION=1\n[ "$A_VERSION" = "$A_SH" ] && return\nA_SH=1',
      '[[ "$MODE" = quiet ]] && return\nMODE=loud',
      '[[ -n "$A_SH" ]] && return\nB_SH=1\nreadonly A_SH=1',
    ],
    invalid: [
      at('if [[ "$A_SH" == v2 ]]; then return; fi\nA_SH=v1', "v1"),
      at('[[ -n "${A_SH-}" ]] && return 0\nB_SH=1', "B_SH"),
      at("A_VERSION=1\n[[ $A_LOADED = $A_VERSION ]] && return\nA_LOAD=$A_VERSION", "A_LOAD"),
    ],
  },
);
