import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { ROLES } from "../../src/analysis/tree/roles.js";
import { edit, finding, HOSTILE_REPORT, render, reportOf, SAMPLE } from "./samples.js";

const schema = JSON.parse(readFileSync(new URL("../../schema/report.schema.json", import.meta.url), "utf8"));
const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
const withFinding = (fields) => reportOf([["a.sh", [finding(fields)]]]);

test.each([
  ["the sample", SAMPLE],
  ["no files", reportOf([])],
  ["hostile names", HOSTILE_REPORT],
  ["an action", withFinding({ fix: { safe: true, action: "reencode" } })],
  [
    "an edit elsewhere",
    withFinding({ fix: { safe: false, edits: [{ ...edit(1, 1, 2, ""), path: "b.sh" }] } }),
  ],
  ["added fields", { ...withFinding({ later: 1 }), later: 1 }],
])("a report with %s reads back exactly and fits the schema", async (_, report) => {
  const parsed = JSON.parse(await render("json", report));
  expect(parsed).toEqual(report);
  validate(parsed);
  expect(validate.errors).toBeNull();
});

test.each([
  { severity: "warn" },
  { column: 0 },
  { fingerprint: undefined },
  { fix: { safe: true } },
  { fix: { safe: true, edits: [], action: "reencode" } },
  { fix: { safe: true, edits: [{ text: "no range" }] } },
])("the schema rejects a finding with %o", (fields) => {
  expect(validate(withFinding(fields))).toBe(false);
});

test("the schema knows every role", () => {
  expect(schema.definitions.file.properties.role.enum).toEqual(ROLES);
});
