import { deepStrictEqual, fail, match, strictEqual } from "node:assert";
import { join } from "node:path";
import { catalogWith } from "../config/built-in.js";
import { covers } from "../config/catalog.js";
import { adopt, type Rule as PublicRule } from "../rules/public.js";
import type { Example, Rule } from "../rules/rule.js";
import { unchecked, unusedDirective } from "../rules/run/index.js";
import { unusedShellCheckDirective } from "../rules/run/unused-shellcheck-directive.js";
import { decode } from "../source/decode.js";
import { Lines } from "../source/lines.js";
import { emptyTree, overlay } from "../source/overlay.js";
import type { Tree } from "../source/tree.js";
import { encodeUtf8 } from "../source/utf8.js";
import { planFixes } from "./modes/fix/plan.js";
import type { Severity } from "./report.js";
import type { Run, SettledFinding } from "./findings/run.js";
import { openSession } from "./session.js";
import { Workspace } from "./workspace/workspace.js";

export interface ExpectedFinding {
  line?: number;
  column?: number;
  /** The code that the finding points at. */
  text?: string;
  /** A part of the message, or a pattern for it. */
  message?: string | RegExp;
  severity?: Severity;
}

export interface InvalidCase extends Example {
  /** How many, or each one; at least one unless given. */
  findings?: number | ExpectedFinding[];
  /** The code after `--fix`; null where it must not change. */
  output?: string | null;
  /** The same for `--fix-unsafe`. */
  unsafeOutput?: string | null;
}

export interface RuleTests {
  valid?: readonly (string | Example)[];
  invalid?: readonly (string | InvalidCase)[];
}

/** No directory has this name, so nothing on the machine can leak into a test's project. */
const ROOT = "/<project>";

/** Tests a rule on small projects held in memory, through the same engine as a real run. */
export class RuleTester {
  readonly #defaults: Omit<Example, "code">;

  constructor(defaults: Omit<Example, "code"> = {}) {
    this.#defaults = defaults;
  }

  /** Rejects at the first case that fails. Without `tests`, it runs the rule's own examples. */
  async run(tested: PublicRule, tests?: RuleTests): Promise<void> {
    const rule = [...catalogWith().values()].find((builtIn) => builtIn === tested) ?? adopt(tested);
    const { valid = [], invalid = [] } = tests ?? { valid: rule.examples.good, invalid: rule.examples.bad };
    if (valid.length + invalid.length === 0) fail(`${rule.id}: there are no cases to run`);
    for (const given of valid) await check(rule, { ...this.#complete(given), findings: 0 });
    for (const given of invalid) await check(rule, this.#complete(given));
  }

  #complete(given: string | InvalidCase): InvalidCase {
    const own = typeof given === "string" ? { code: given } : given;
    return { ...this.#defaults, ...own, settings: { ...this.#defaults.settings, ...own.settings } };
  }
}

async function check(rule: Rule, test: InvalidCase): Promise<void> {
  const path = join(ROOT, test.filename ?? "lib/db.sh");
  const tree = projectOf(rule, test, path);
  const known = catalogWith().get(rule.id) === rule;
  // Whether a directive is unused depends on the other rules.
  const only = rule === unusedDirective ? undefined : [rule.id];
  const shellcheck = rule === unusedShellCheckDirective;
  // ShellCheck has to start in a folder that exists.
  const cwd = shellcheck ? "/" : ROOT;
  const session = openSession({ cwd, only, shellcheck, cache: false }, known ? [] : [rule]);
  const open = (): Opened => {
    const workspace = new Workspace(session, tree);
    return { workspace, lint: () => workspace.lint({ paths: [path] }) };
  };

  const all = (await open().lint()).projects.flatMap(({ files }) =>
    files.flatMap(({ findings }) => findings),
  );
  const about = (problem: string): string =>
    [
      `${rule.id}: ${problem}`,
      test.code,
      "Findings:",
      ...all.map((found) => `  ${found.rule}: ${found.message}`),
    ].join("\n");
  if (rule !== unchecked && all.some((found) => found.rule === unchecked.id && found.severity === "error")) {
    fail(about("the code was not checked"));
  }
  checkFindings(
    all.filter((found) => covers(rule.id, found.rule)),
    test,
    about,
  );
  await checkOutput(test.output, false, { test, path, open, about });
  await checkOutput(test.unsafeOutput, true, { test, path, open, about });
}

function projectOf(rule: Rule, test: InvalidCase, path: string): Tree {
  const level = rule.level === "off" ? "error" : rule.level;
  const rules = { ...(test.settings?.rules as object | undefined), [rule.id]: [level, test.options ?? {}] };
  const config = JSON.stringify({ frameworks: [], ...test.settings, rules });
  const files = Object.entries({ ...test.files, ".bashlintrc": config }).map(([name, text]) => [
    join(ROOT, name),
    text,
  ]);
  const content = (text = ""): { bytes: Buffer; executable: boolean } => ({
    bytes: encodeUtf8(text),
    executable: text.startsWith("#!"),
  });
  const contents = new Map(files.map(([name = "", text]) => [name, content(text)]));
  contents.set(path, {
    ...content(test.code),
    ...(test.executable !== undefined && { executable: test.executable }),
  });
  return overlay(emptyTree, contents);
}

function checkFindings(
  found: SettledFinding[],
  { code, findings }: InvalidCase,
  about: (problem: string) => string,
): void {
  if (findings === undefined) {
    if (found.length === 0) fail(about("expected a finding"));
    return;
  }
  const count = typeof findings === "number" ? findings : findings.length;
  strictEqual(found.length, count, about(`expected ${count} findings, got ${found.length}`));
  if (typeof findings === "number") return;
  const { text } = decode(encodeUtf8(code));
  const lines = new Lines(text);
  found.forEach(({ start, end, severity, message }, index) => {
    const { message: wanted, ...expected } = findings[index] ?? {};
    const actual = { ...lines.position(start), text: text.slice(start, end), severity };
    deepStrictEqual(
      actual,
      { ...actual, ...expected },
      about(`finding ${index + 1} is ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`),
    );
    const complaint = about(`the message of finding ${index + 1} lacks ${String(wanted)}`);
    if (wanted instanceof RegExp) match(message, wanted, complaint);
    else if (wanted !== undefined && !message.includes(wanted)) fail(complaint);
  });
}

interface Opened {
  workspace: Workspace;
  lint: () => Promise<Run>;
}

interface Trial {
  test: InvalidCase;
  path: string;
  open: () => Opened;
  about: (problem: string) => string;
}

async function checkOutput(
  expected: string | null | undefined,
  unsafe: boolean,
  trial: Trial,
): Promise<void> {
  if (expected === undefined) return;
  const { workspace, lint } = trial.open();
  const { groups, rejected } = await planFixes(workspace, lint, { unsafe });
  if (rejected[0]) fail(trial.about(rejected[0]));
  const fixed =
    groups
      .flat()
      .find(({ path }) => path === trial.path)
      ?.after.bytes.toString() ?? trial.test.code;
  strictEqual(
    fixed,
    expected ?? trial.test.code,
    trial.about(`${unsafe ? "--fix-unsafe" : "--fix"} gave\n${fixed}\nfor`),
  );
}
