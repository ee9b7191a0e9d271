import { expect, test } from "vitest";
import { catalogWith } from "../src/config/catalog.js";
import { RuleTester } from "../src/index.js";

test.each([...catalogWith().values()])("the examples of $id hold", async (rule) => {
  expect(rule.examples.bad).not.toHaveLength(0);
  expect(rule.examples.good).not.toHaveLength(0);
  await new RuleTester().run(rule);
});
