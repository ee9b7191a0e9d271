import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

// Data flows down this list, so a layer may import only from the ones before it.
const layers = [
  "source",
  "syntax",
  "analysis",
  "rules",
  "frameworks",
  "config",
  "external",
  "fix",
  "runner",
  "report",
  "lsp",
  "cli",
];

const treeSitter = { regex: "^(web-)?tree-sitter", message: "Only src/syntax knows tree-sitter." };

function importsOf(layer, position) {
  const later = layers.slice(position + 1);
  const patterns = layer === "syntax" ? [] : [treeSitter];
  if (later.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${later.join("|")})/`,
      message: `src/${layer} is an earlier layer.`,
    });
  }
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["**/dist", ".cache"] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  { files: ["src/**"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  layers.map(importsOf),
);
