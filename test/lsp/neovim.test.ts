import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, fn, project, ROOT } from "../support/project.js";

test("Neovim shows findings as they are typed, applies an action, jumps to a definition and renames", () => {
  const p = project({ "lib/a.sh": fn("a::one"), "lib/b.sh": fn("b::one", "a::one $HOME") });
  const { stdout, stderr, error } = p.exec(
    "nvim",
    ["--headless", "--clean", "-n", "-c", "lua dofile(vim.env.SCRIPT)"],
    {
      env: { NODE: process.execPath, BASHLINT: CLI, SCRIPT: join(ROOT, "test/lsp/neovim.lua") },
      timeout: 110_000,
    },
  );
  expect(error, stderr).toBeUndefined();
  expect(JSON.parse(stdout)).toEqual({
    opened: ["shellcheck/SC2086: $HOME"],
    edited: expect.arrayContaining(["shellcheck/SC2086: $HOME", "no-xtrace: set -x"]),
    suppressed: ["shellcheck/SC2086: $HOME"],
    definition: "a.sh:2",
  });
  expect(p.read("lib/a.sh")).toBe(fn("a::first"));
  expect(p.read("lib/b.sh")).toBe(
    fn("b::one", 'a::first $HOME\n  # bashlint-disable-next-line no-xtrace\n  echo "😀"; set -x'),
  );
});
