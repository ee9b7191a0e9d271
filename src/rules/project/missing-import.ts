import { posix } from "node:path";
import { mayLoadLibrary } from "../../analysis/intent/command-names.js";
import type { Definition } from "../../analysis/project/facts.js";
import type { Reference } from "../../analysis/project/linking/references.js";
import type { Project } from "../../analysis/project/project.js";
import { namesShell, readShebang } from "../../analysis/tree/shebang.js";
import { defineRule } from "../rule.js";

const files = { "lib/db.sh": "db::open() { :; }\n" };

export default defineRule({
  id: "missing-import",
  kind: "defect",
  summary: "A script loads the libraries that it calls.",
  description: `Reports the first call of a \`library::function\` that the project defines, in a script that loads no
file which defines it, directly or through other files.

It leaves alone a script with an import that cannot be resolved, a script that is itself loaded along with the
library, and functions that are exported or tested for.`,
  level: "warn",
  roles: ["script"],
  examples: {
    bad: [{ filename: "bin/backup.sh", code: "#!/bin/bash\ndb::open main", files }],
    good: [
      {
        filename: "bin/backup.sh",
        code: `#!/bin/bash\nsource "$(dirname "$0")/../lib/db.sh"\ndb::open main`,
        files,
      },
    ],
  },
  link({ file, text, project, report }) {
    const shebang = readShebang(text());
    // An interpreter of a framework's own loads its libraries.
    if (shebang && !namesShell(shebang)) return;
    const reported = new Set<string>();
    for (const reference of project.referencesIn(file)) {
      const { name } = reference;
      if (!name.includes("::") || reference.kind === "name") continue;
      const definitions = project.definitions(name).filter((definition) => definition.file.role !== "test");
      const home = definitions.find((definition) => definition.file.role === "library") ?? definitions[0];
      if (!home || reported.has(home.file.path)) continue;
      const { paths, complete } = project.loadedBy(file.path);
      if (!complete) return;
      const isLoaded = ({ file: { path } }: Definition): boolean =>
        paths.has(path) || project.mayLoadTogether(path, file.path);
      if (definitions.some(isLoaded) || project.isProvided(name) || project.isProbed(name, file)) continue;
      // A command that is given the library's name, as in `import db`, may well load it.
      const stem = posix.parse(home.file.path).name;
      const mayLoad = (use: Reference): boolean => use.args[0]?.name === stem && mayLoadLibrary(use.name);
      if (isExported(name, project) || project.referencesIn(file).some(mayLoad)) continue;
      reported.add(home.file.path);
      report(reference, `'${name}' is defined in ${home.file.path}, which this script does not load.`);
    }
  },
});

function isExported(name: string, project: Project): boolean {
  return project
    .definitions(name)
    .some(({ file }) =>
      project.referencesIn(file).some((other) => other.name === name && other.kind === "name"),
    );
}
