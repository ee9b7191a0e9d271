import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../support/project.js";

const script = (source, body) => `#!/usr/bin/env bash\nset -euo pipefail\nsource "${source}"\n${body}\n`;

const MISTAKES = `require text
require txet

# Greets someone.
# Argument: name - String. Required. Who to greet.
# Requires: validate text::trim throwArgumnet
greet() {
  local name stack=(a)
  name=$(validate usageError Strnig name "$1") || return $?
  throwArgumnet usageError oops || return $?
  text::trimm "$name"
  catchEnvironment || return $?
  name=$(list::pop stack)
}
greet you`;

test.each([
  ["bundled", "$(bashlint runtime path)", ""],
  ["vendored", '$(dirname "$0")/vendor/runtime/runtime.sh', ""],
  ["vendored and ignored", '$(dirname "$0")/vendor/runtime/runtime.sh', "ignore: [vendor]"],
])("a project is checked against the %s runtime", (kind, source, config) => {
  const p = project({
    ".bashlintrc": config,
    app: script(source, MISTAKES),
    two: script(source, "list::sum stack"),
  });
  if (kind !== "bundled") p.run(["runtime", "install", "vendor/runtime"]);
  expect(p.report().files.map(({ path }) => path)).toEqual(["app", "two"]);
  expect(p.findings(["--no-shellcheck", "--rule", "missing-import=off"])).toEqual([
    "app:5 import-resolves",
    "app:9 requires-met",
    "app:12 validate-type",
    "app:13 no-undefined-function",
    "app:14 no-undefined-function",
    "app:15 argument-count",
    "app:16 no-lost-mutation",
  ]);
  expect(p.findings(["--only", "missing-import", "two"])).toEqual(["two:4 missing-import"]);
});

test("runtime path names the file to source", () => {
  const p = project();
  const path = p.run(["runtime", "path"]).stdout.trim();
  expect(p.exec("bash", ["-c", 'source "$0"; require text; text::trim " a "', path]).stdout).toBe("a\n");
});

test("runtime install upgrades an untouched copy, and keeps a changed one unless forced", () => {
  const p = project();
  const sum = createHash("sha256").update("# old\n").digest("hex");
  p.write({
    "rt/runtime.sh": "# old\n",
    "rt/gone.sh": "# old\n",
    "rt/.bashlint-runtime": `${sum}  runtime.sh\n${sum}  gone.sh\n`,
    "rt/mine.sh": "",
  });
  expect(p.run(["runtime", "install", "rt"]).status).toBe(0);
  expect([existsSync(p.path("rt/gone.sh")), existsSync(p.path("rt/mine.sh"))]).toEqual([false, true]);
  const installed = p.read("rt/lib/text.sh");

  p.write({ "rt/lib/text.sh": "# mine\n" });
  expect(p.run(["runtime", "install", "rt"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("rt/lib/text.sh"),
  });
  expect(p.read("rt/lib/text.sh")).toBe("# mine\n");
  expect(p.run(["runtime", "install", "rt", "--force"]).status).toBe(0);
  expect(p.read("rt/lib/text.sh")).toBe(installed);
});
