import { expect, test } from "vitest";
import { lintIn, projectOf } from "./project.js";

async function messages(code: string, rule = "no-undefined-function"): Promise<string[]> {
  const { files } = await lintIn(projectOf({ "app.sh": `#!/bin/bash\n${code}\n` }), { only: [rule] });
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
