import { expect, test } from "vitest";
import { catalogWith } from "../src/config/built-in.js";
import { RuleTester } from "../src/index.js";

test.each([...catalogWith().values()])("the examples of $id hold", async (rule) => {
  expect(rule.examples.bad).not.toHaveLength(0);
  expect(rule.examples.good).not.toHaveLength(0);
  await new RuleTester().run(rule);
});
