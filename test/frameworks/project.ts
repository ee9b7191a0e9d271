import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { lint, type LintOptions, type Report } from "../../src/index.js";

/** A folder outside the repository, so that no configuration applies to it. It lasts for one test. */
export function projectOf(files: Record<string, string | Buffer>): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "bashlint-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

export function copyOfFixture(path: string): string {
  const root = projectOf({});
  cpSync(join(import.meta.dirname, "../../fixtures/frameworks", path), root, { recursive: true });
  return root;
}

export function lintIn(cwd: string, options: LintOptions = {}): Promise<Report> {
  return lint(".", { cwd, cache: false, shellcheck: false, ...options });
}

/** Each finding as `path:line rule`. */
export function findingsOf({ files }: Report): string[] {
  return files.flatMap(({ path, findings }) => findings.map(({ line, rule }) => `${path}:${line} ${rule}`));
}

export function detected({ notices }: Report): string[] {
  const messages = notices.filter(({ code }) => code === "framework-detected").map(({ message }) => message);
  return messages.flatMap((text) =>
    Array.from(text.matchAll(/(?:for|\) and) ([\w-]+) \(/g), (match) => match[1]!),
  );
}
