import { expect, test } from "vitest";
import { findingsOf, lintIn, projectOf } from "./project.js";

async function messages(code: string, rule = "no-undefined-function"): Promise<string[]> {
  const { files } = await lintIn(projectOf({ "app.sh": `#!/bin/bash\n${code}\n` }), {
    only: [rule],
    shellcheck: rule.startsWith("shellcheck/"),
  });
  return files.flatMap(({ findings }) => findings.map(({ message }) => message));
}

const runtime = 'source "$(bashlint runtime path)"\nrequire exception list object run\n';
const counter = `${runtime}object::class Counter\nCounter::add() { :; }\nobject::new counter Counter\n`;

test.each([
  [counter, "counter.ad", "counter.add"],
  ["b.module.require str\n", "b.str.trimm", "b.str.trim"],
  ["source list-utils.sh\n", "list_ad", "list_add"],
])("a near miss of a provided function is reported: %#", async (start, slip, meant) => {
  expect(await messages(`${start}${slip} x`)).toEqual([`'${slip}' is not defined. Did you mean '${meant}'?`]);
  expect(await messages(`${start}${meant} x`)).toEqual([]);
});

test.each([
  "exception::try --catch Not_Found FN true",
  "exception::try --catch A true --finally FN true",
  "exception::try --finally true -- FN x",
  "list::map names FN",
  "list::reduce -v total sizes FN 0",
  "run::trap EXIT FN x",
])("the runtime runs the function in: %s", async (call) => {
  const code = (name: string): string => `${runtime}clean_up() { :; }\n${call.replace("FN", name)}`;
  expect(await messages(code("clean_up"), "no-unused-function")).toEqual([]);
  expect(await messages(code("clean_upp"))).toEqual(["'clean_upp' is not defined. Did you mean 'clean_up'?"]);
});

test("bash-lib's documented variables are set or read by it", async () => {
  const code =
    'source real-utils.sh\nreal_scale=3\nDATE_FORMAT=%F\nspare=1\necho "$mins ${month_names[1]} $other"';
  expect(await messages(code, "shellcheck/SC2034")).toEqual([expect.stringMatching(/^spare /)]);
  expect(await messages(code, "shellcheck/SC2154")).toEqual([expect.stringMatching(/^other /)]);
});

test.each([
  ["ash", "callable.sh", "tidy_up", "lib/shop.sh"],
  ["bang", "modules/price_list.sh", "price_list_show", "modules/basket.sh"],
])("%s lets %s define %s, and not %s", async (framework, home, name, elsewhere) => {
  const code = `function ${name} () { :; }\n`;
  const options = { only: ["function-namespace"], frameworks: [framework] };
  expect(findingsOf(await lintIn(projectOf({ [home]: code, [elsewhere]: code }), options))).toEqual([
    `${elsewhere}:1 function-namespace`,
  ]);
});

test("a twin with a leading underscore is no near miss", async () => {
  expect(await messages("source bin/build/tools.sh\n_decorate 1")).toEqual([]);
});

test("a list that is copied into an object's field is used", async () => {
  const code = `${counter}object::field Counter steps --list\nfirst=(1 2)\nspare=(3)\nobject::set counter steps first`;
  expect(await messages(code, "shellcheck/SC2034")).toEqual([expect.stringMatching(/^spare appears unused/)]);
});
