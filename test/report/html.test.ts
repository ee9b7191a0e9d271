import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { printable } from "../../src/source/printable.js";
import { launchBrowser } from "./browser.js";
import { finding, HOSTILE, HOSTILE_REPORT, render, reportOf, SAMPLE } from "./samples.js";

let browser;
let folder;
beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "bashlint-html-"));
  browser = await launchBrowser();
});
afterAll(async () => {
  rmSync(folder, { recursive: true });
  await browser.close();
});

/** Opens a report, and fails the test if the page logs an error or asks for another file. */
async function open(report, context = {}, options = {}) {
  const path = join(folder, "report.html");
  writeFileSync(path, await render("html", report, context));
  const url = pathToFileURL(path).href;
  const page = await browser.newPage(options);
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("request", (request) => request.url() === url || troubles.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(troubles).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const region = (page, name) => page.getByRole("region", { name, exact: true });
const choose = (page, name, label) => page.getByRole("combobox", { name }).selectOption({ label });

test("totals, charts and notices need no script", async () => {
  const page = await open(SAMPLE, {}, { javaScriptEnabled: false });
  expect(await page.title()).toBe("bashlint: shop: 3 problems in 3 files");
  expect(await texts(page, ".totals dd")).toEqual(["1", "2", "1", "1", "0", "0", "66%"]);
  expect(await texts(region(page, "Findings by folder"), "li")).toEqual(["lib/ 2", "bin/ 1"]);
  expect(await texts(region(page, "Documentation coverage"), "li")).toEqual(["lib/ 2 of 3"]);
  expect(await texts(region(page, "Notices"), "li")).toEqual(["Found a framework."]);
  const width = async (name) =>
    (await page.getByRole("button", { name }).locator("rect").first().boundingBox()).width;
  expect((await width("bin/: 0 errors, 1 warning")) / (await width("lib/: 2 errors"))).toBeCloseTo(0.5);
});

test("a finding shows its code, with the range marked", async () => {
  const page = await open(SAMPLE);
  expect(await texts(page, "h3")).toEqual(["bin/deploy", "lib/db.sh"]);
  expect(await texts(page, "mark")).toEqual([
    "$target",
    "open() {",
    "  throw 'no database'",
    "  connect",
    "throw",
  ]);
  expect(await texts(page.locator(".finding").last(), ".code")).toEqual([
    "open() {",
    "  throw 'no database'",
    "  connect",
  ]);
  expect(await page.getByRole("link").getAttribute("href")).toBe("https://www.shellcheck.net/wiki/SC2086");
});

test("filters combine, and clear", async () => {
  const page = await open(SAMPLE);
  await choose(page, "Severity", "Errors");
  expect(await texts(page, ".message")).toEqual(["Document open.", "Pass the error on."]);
  await choose(page, "Fix", "Safe");
  expect(await texts(page, ".message")).toEqual(["Pass the error on."]);
  await choose(page, "Folder", "bin/");
  expect(await page.getByRole("status").textContent()).toBe("No finding matches.");
  await page.getByRole("button", { name: "Clear" }).click();
  expect(await page.getByRole("status").textContent()).toBe("3 findings.");
  await page.getByRole("searchbox").fill("DB.sh document");
  await page.keyboard.press("Enter");
  expect(await texts(page, ".message")).toEqual(["Document open."]);
});

test("a bar of a chart toggles its filter, from the keyboard too", async () => {
  const page = await open(SAMPLE);
  await page.getByRole("button", { name: "propagate-error" }).click();
  expect(await page.getByRole("status").textContent()).toBe("1 of 3 findings. A raised error is passed on.");
  await page.getByRole("button", { pressed: true }).press("Space");
  expect(await page.locator(".finding").count()).toBe(3);
});

test("names, messages and code stay text", async () => {
  const page = await open(HOSTILE_REPORT, { textOf: (path) => path });
  expect(await page.title()).toBe("bashlint: shop: 12 problems in 12 files");
  for (const selector of ["h3", ".message", ".rule"]) {
    expect(await texts(page, selector)).toEqual(HOSTILE.map(printable));
  }
  expect((await texts(page, ".code")).slice(0, 3)).toEqual(HOSTILE.slice(0, 3));
  expect(await page.locator("img, script").count()).toBe(2);
  await page.getByRole("button", { name: HOSTILE[0] }).click();
  expect(await texts(page, ".message")).toEqual([HOSTILE[0]]);
});

test("20,000 findings are drawn a page at a time, and all are searched", async () => {
  const files = Array.from({ length: 500 }, (_, file) => [
    `lib${file % 30}/${file}.sh`,
    Array.from({ length: 40 }, (_, at) => finding({ line: at + 1, message: `Case ${file * 40 + at}.` })),
  ]);
  const page = await open(reportOf(files), { textOf: () => "set -x\n".repeat(40) });
  expect(await page.getByRole("status").textContent()).toBe("20000 findings; the first 100 are shown.");
  await page.getByRole("button", { name: "Show more" }).click();
  expect(await page.locator(".finding").count()).toBe(200);
  expect(await page.locator("h3").count()).toBe(5);
  expect(await texts(page, ":focus .message")).toEqual(["Case 100."]);
  await page.getByRole("searchbox").fill("19999");
  expect(await texts(page, ".message")).toEqual(["Case 19999."]);
  expect(await page.getByRole("button", { name: "Show more" }).count()).toBe(0);
});

test("a huge line is cut around the finding, and fits a phone", async () => {
  const report = reportOf([["a.sh", [finding({ column: 50_002, endColumn: 50_006 })]]]);
  const textOf = () => `${"😀".repeat(50_000)} here ${"😀".repeat(50_000)}`;
  const page = await open(report, { textOf }, { viewport: { width: 360, height: 640 } });
  expect(await texts(page, ".code")).toEqual([`…${"😀".repeat(79)} here ${"😀".repeat(79)}…`]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
});

test("the page names the project, shows the scorecard once, and filters by kind", async () => {
  const line = {
    rule: "usage-comment",
    kind: "convention",
    kept: 1,
    total: 9,
    findings: 8,
    message: "1 of 9 <b>",
  };
  const notices = [{ code: "mostly-undocumented", message: line.message }];
  const page = await open({ ...SAMPLE, scorecard: [line], notices }, { project: "<shop>" });
  expect(await texts(page, "h1")).toEqual(["bashlint report: <shop>"]);
  expect(await texts(region(page, "Scorecard"), ".note")).toEqual([
    "1 of 9 <b>. bashlint --only usage-comment shows 8 findings.",
  ]);
  expect(await region(page, "Notices").count()).toBe(0);
  await page.getByLabel("Kind").selectOption("defect");
  expect(await texts(page, ".message")).toEqual(["Pass the error on."]);
});

test("a clean run has no list", async () => {
  const page = await open(reportOf([["a.sh", []]]));
  expect(await texts(page, "header p")).toEqual(["No problems in 1 file"]);
  expect(await page.getByRole("search").count()).toBe(0);
});

test("the page follows the reader's colour scheme", async () => {
  const page = await open(SAMPLE);
  const brightness = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.body).backgroundColor")));
  };
  expect(await brightness("light")).toBeGreaterThan(200);
  expect(await brightness("dark")).toBeLessThan(50);
});
