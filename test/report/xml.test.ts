import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { printable } from "../../src/source/printable.js";
import { launchBrowser } from "./browser.js";
import { finding, HOSTILE, HOSTILE_REPORT, render, reportOf, SAMPLE } from "./samples.js";

// The browser's XML parser conforms, so it rejects what a lenient one would let through.
let browser;
let page;
beforeAll(async () => {
  browser = await launchBrowser();
  page = await browser.newPage();
});
afterAll(() => browser.close());

/** The attributes and the text of each element that matches the selector. */
async function select(xml, selector) {
  return page.evaluate(
    ([xml, selector]) => {
      const document = new globalThis.DOMParser().parseFromString(xml, "application/xml");
      const problem = document.querySelector("parsererror");
      if (problem) throw new Error(problem.textContent);
      return [...document.querySelectorAll(selector)].map((node) => ({
        ...Object.fromEntries([...node.attributes].map(({ name, value }) => [name, value])),
        text: node.textContent,
      }));
    },
    [xml, selector],
  );
}

const SHOWN = HOSTILE.map((text) => printable(text).replace("\ufffe\uffff", "\\ufffe\\uffff"));

describe("checkstyle", () => {
  test("lists every file, and each finding under its own", async () => {
    const xml = await render("checkstyle", SAMPLE);
    const files = await select(xml, "checkstyle > file");
    expect(files.map(({ name }) => name)).toEqual(["bin/deploy", "lib/clean.sh", "lib/db.sh"]);
    expect(await select(xml, 'file[name="bin/deploy"] > error')).toMatchObject([
      {
        line: "2",
        column: "8",
        severity: "warning",
        message: "Quote this.",
        source: "bashlint.shellcheck/SC2086",
      },
    ]);
  });

  test("names and messages stay text", async () => {
    const xml = await render("checkstyle", HOSTILE_REPORT);
    expect(await select(xml, "file")).toMatchObject(SHOWN.map((name) => ({ name })));
    expect(await select(xml, "file *")).toMatchObject(SHOWN.map((message) => ({ message })));
  });
});

describe("junit", () => {
  test("a finding is a failed test and a clean file a passed one", async () => {
    const xml = await render("junit", SAMPLE);
    expect(await select(xml, "testsuites, testsuite")).toMatchObject([
      { name: "bashlint", tests: "4", failures: "3" },
      { name: "bin/deploy", tests: "1", failures: "1" },
      { name: "lib/clean.sh", tests: "1", failures: "0" },
      { name: "lib/db.sh", tests: "2", failures: "2" },
    ]);
    expect(await select(xml, "testcase:empty")).toMatchObject([{ classname: "lib/clean.sh" }]);
    expect(await select(xml, '[classname="bin/deploy"] > failure')).toEqual([
      {
        type: "warning",
        message: "Quote this.",
        text: "bin/deploy:2:8: warning: Quote this. [shellcheck/SC2086]",
      },
    ]);
  });

  test("two findings at one place have different names", async () => {
    const [first, second] = await select(
      await render("junit", reportOf([["a.sh", [finding(), finding()]]])),
      "testcase",
    );
    expect(first.name).not.toBe(second.name);
  });

  test("names and messages stay text", async () => {
    const xml = await render("junit", HOSTILE_REPORT);
    expect(await select(xml, "testcase")).toMatchObject(SHOWN.map((file) => ({ classname: file, file })));
    expect(await select(xml, "testcase *")).toMatchObject(
      SHOWN.map((text) => ({ message: text, text: `${text}:1:1: error: ${text} [${text}]` })),
    );
  });
});
