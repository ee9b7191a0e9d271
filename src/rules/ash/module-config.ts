import { posix } from "node:path";
import type { Project } from "../../analysis/project/project.js";
import { firstLine } from "../first-line.js";
import { defineRule, type Example } from "../rule.js";
import { CONFIG_FILE, moduleOf, readPairs } from "./module.js";

const REQUIRED_KEYS = ["name", "package", "default_alias"];
const IDENTITY = "name: Notes\npackage: example.org/notes\ndefault_alias: notes\n";

const example = (config: string): Example => ({
  code: "Notes__callable_main() { Logger__log ready; }",
  filename: "callable.sh",
  files: { [CONFIG_FILE]: config },
  settings: { frameworks: ["ash"] },
});

export default defineRule({
  id: "ash/module-config",
  kind: "defect",
  summary: "A module's ash_config.yaml names the module, and the prefix of its callables and tests.",
  description: `Ash installs a module by its \`name\`, \`package\` and \`default_alias\`. It finds the functions of callable.sh
through \`callable_prefix\`, and those of test.sh through \`test_prefix\`; one with another prefix never runs.

A missing \`name\`, \`package\` or \`default_alias\` is reported once for each module: in callable.sh, or else in its
first shell file.`,
  level: "error",
  examples: {
    bad: [example("name: Notes\ncallable_prefix: Notes\n"), example(`${IDENTITY}callable_prefix: Note\n`)],
    good: [example(`${IDENTITY}callable_prefix: Notes\n`)],
  },
  link({ file, text, project, report }) {
    const folder = moduleOf(file.path, project.host);
    if (folder === undefined) return;
    const configPath = posix.join(folder, CONFIG_FILE);
    const config = readPairs(configPath, project.host);

    const absent = REQUIRED_KEYS.filter((key) => !config.has(key));
    if (absent.length > 0 && file.path === mainFileOf(folder, project)) {
      report(
        firstLine(text()),
        `${configPath} does not set ${absent.map((key) => `'${key}'`).join(" or ")}.`,
      );
    }

    const kind = ["callable", "test"].find((name) => file.path === posix.join(folder, `${name}.sh`));
    if (!kind) return;
    const marker = `__${kind}_`;
    const entries = file.functions.filter(({ name, nested }) => !nested && name.includes(marker));
    const prefix = config.get(`${kind}_prefix`);
    if (prefix === undefined) {
      const where = entries[0]?.nameSpan ?? firstLine(text());
      report(where, `${configPath} does not set '${kind}_prefix', so Ash finds no ${kind} in this file.`);
      return;
    }
    for (const { name, nameSpan } of entries) {
      if (name.startsWith(prefix + marker)) continue;
      const expected = prefix + name.slice(name.indexOf(marker));
      report(
        nameSpan,
        `'${kind}_prefix' is '${prefix}', so Ash never runs '${name}'; name it '${expected}'.`,
      );
    }
  },
});

function mainFileOf(folder: string, project: Project): string | undefined {
  const callable = project.file(posix.join(folder, "callable.sh"));
  const isOwn = (path: string): boolean => !path.startsWith("..") && moduleOf(path, project.host) === folder;
  return (callable ?? project.files.find(({ path }) => isOwn(path)))?.path;
}
