import { extractedIn } from "../extracted.js";
import { defineRule } from "../rule.js";
import { script } from "./example.js";
import { definedAfter, reportMisspeltHook } from "./hooks.js";
import { runtimeFunction, TEST_HOOKS } from "./names.js";
import { runtimeUses } from "./uses.js";

const TEST = "test_a_sum() {\n  test::assert_equal $((1 + 1)) 2\n}";

export default defineRule({
  id: "runtime/test-usage",
  kind: "defect",
  summary: "The tests and hooks of a test file are run.",
  description: `A file of \`test_…\` functions that never calls \`test::run\` passes without testing anything. So does a test that is
defined after the call. A misspelt \`setup\` or \`teardown\` is never run.

A file is left alone if another one that may load it calls \`test::run\`.`,
  level: "error",
  examples: {
    bad: [script("test", TEST), script("test", `tearDown() { rm -f sums; }\n\n${TEST}\n\ntest::run "$@"`)],
    good: [script("test", `${TEST}\n\ntest::run "$@"`)],
  },
  link({ file, project, report }) {
    const tests = file.functions.filter(({ name, nested }) => name.startsWith("test_") && !nested);
    const [first] = tests;
    const library = first && runtimeFunction("test::run", file, project)?.file.path;
    if (!library) return;
    const loaded = project.loadedBy(file.path).paths;
    const isRun = [...extractedIn(project, runtimeUses)].some(
      ([path, { runsTests }]) =>
        runsTests &&
        (loaded.has(path) || project.loadersOf(file.path).has(path) || !project.loadedBy(path).complete),
    );
    const asserts = file.calls.some(({ name }) => name.startsWith("test::"));
    if (!loaded.has(library) && !asserts) return;
    if (!isRun && !file.partial && project.filesUsing(first.name).length === 0)
      report(first.nameSpan, `Nothing runs this file's tests; end it with 'test::run "$@"'.`);

    for (const fn of definedAfter("test::run", file)) {
      if (tests.includes(fn) || TEST_HOOKS.includes(fn.name))
        report(fn.nameSpan, `'${fn.name}' is defined after 'test::run', which therefore does not run it.`);
    }
    const missing = TEST_HOOKS.filter((hook) => !file.functions.some(({ name }) => name === hook));
    for (const fn of file.functions) reportMisspeltHook(fn, missing, project, report);
  },
});
