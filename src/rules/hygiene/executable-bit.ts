import { defineRule } from "../rule.js";

const SCRIPT = `#!/usr/bin/env bash\necho "Backing up"`;

export default defineRule({
  id: "executable-bit",
  summary: "A script with a shebang has its execute bit set.",
  description: `A shebang says that the file is meant to be run by name, which fails with "Permission denied" until
the file is executable. Libraries and tests are left alone, since they often carry a shebang only to name their
dialect. The fix sets the bit.`,
  level: "off",
  roles: ["script"],
  fix: "safe",
  examples: {
    bad: [{ filename: "bin/backup.sh", executable: false, code: SCRIPT }],
    good: [{ filename: "bin/backup.sh", executable: true, code: SCRIPT }],
  },
  check: ({ file, report }) => ({
    Script() {
      if (file.executable || !file.shebang || /^(false|true|echo)?$/.test(file.shebang.interpreter)) return;
      report(file.lines.span(1), "This script has a shebang but cannot be run; use 'chmod +x'.", {
        fix: { safe: true, action: "make-executable" },
      });
    },
  }),
});
