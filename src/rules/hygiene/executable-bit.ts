import { isTemplate } from "../../analysis/intent/templates.js";
import { isSourcedByProject, readsAsProgram } from "../../analysis/project/sourced.js";
import type { Span } from "../../source/span.js";
import { defineRule, type FileContext } from "../rule.js";

/** `prefix="@PREFIX@"`, which a build fills in. */
const PLACEHOLDER = /=["']?@[A-Z][A-Z_]+@/;
const SCRIPT = `#!/usr/bin/env bash\necho "Backing up"`;

export default defineRule({
  id: "executable-bit",
  kind: "convention",
  summary: "A script with a shebang has its execute bit set.",
  description: `A shebang says that the file is meant to be run by name, which fails with "Permission denied" until
the file is executable. The fix sets the bit.

Left alone, since they often carry a shebang only to name their dialect: libraries, tests, and files that are there
to be sourced. That shows when another file loads them, or when they only assign, use \`return\` at the top level,
or call the project's functions without loading any. So is a template, by its name, its opening comment or an
\`@NAME@\` that a build fills in.`,
  level: "off",
  roles: ["script"],
  fix: "safe",
  examples: {
    bad: [{ filename: "bin/backup.sh", executable: false, code: SCRIPT }],
    good: [{ filename: "bin/backup.sh", executable: true, code: SCRIPT }],
  },
  check({ file, note }: FileContext<unknown, Span>) {
    const runnable = file.shebang && !/^(false|true|echo)?$/.test(file.shebang.interpreter);
    if (!runnable || file.executable || isTemplate(file) || PLACEHOLDER.test(file.text)) return undefined;
    if (readsAsProgram(file)) note(file.lines.span(1));
    return undefined;
  },
  link({ file, project, notes: [shebang], report }) {
    if (!shebang || isSourcedByProject(file, false, project)) return;
    report(shebang, "This script has a shebang but cannot be run; use 'chmod +x'.", {
      fix: { safe: true, action: "make-executable" },
    });
  },
});
