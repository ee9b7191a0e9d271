import type { Definition, FileFacts } from "../../analysis/project/facts.js";
import { namespacePrefix } from "../../analysis/project/linking/naming.js";
import { memoizeWeakly } from "../../analysis/memo.js";
import { repeated } from "../../analysis/project/name-sets.js";
import { nameMatcher } from "../../analysis/intent/names.js";
import { isInNamespace } from "../../analysis/project/namespaces.js";
import type { Project } from "../../analysis/project/project.js";
import { defineRule } from "../rule.js";
import { byFile } from "../scores.js";

const files = { "lib/text.sh": "text::_escape() { :; }\ntext::quote() { text::_escape; }\n" };

export default defineRule({
  id: "no-private-access",
  kind: "convention",
  summary: "A private function is called only from its own namespace.",
  description: `A function is private when its name, or its last \`::\` segment, starts with \`_\`. Its library may
change it at any time, so other code should not depend on it.

A file that defines functions in the same namespace, or in one inside it, may call it. A private function with no
namespace belongs to the namespace of its file's public functions; where those have none, nothing is reported.
Tests are left alone, and so is a namespace that spans the project, as \`acme\` does around \`acme::db\`, or
that several files fill with nothing but private functions.`,
  level: "warn",
  score: byFile("files leave others' private functions alone"),
  roles: ["library", "script"],
  options: {
    allow: {
      type: "strings",
      default: [],
      description: "Globs of private functions that any file may call.",
    },
  },
  examples: {
    bad: [{ code: `db::quote() { text::_escape "$1"; }`, files }],
    good: [{ code: `db::quote() { text::quote "$1"; }`, files }],
  },
  link({ file, project, options, report }) {
    const isAllowed = nameMatcher(options.allow);
    for (const reference of project.referencesIn(file)) {
      const { name } = reference;
      if (reference.kind === "name" || project.definitions(name)[0]?.function.public !== false) continue;
      const definitions = project.resolve(name, file);
      const isForeign = (definition: Definition): boolean => {
        const owner = definition.file === file ? undefined : ownerOf(definition);
        if (owner === undefined || namespacesIn(file).some((own) => own.startsWith(owner))) return false;
        return !isProjectWideNamespace(owner, definition, project) && !internalNamespaces(project).has(owner);
      };
      const [home] = definitions;
      if (!home || !definitions.every(isForeign) || isAllowed(name)) continue;
      report(
        reference,
        `'${name}' is private to ${home.file.path}. Call a public function, or make this one public.`,
      );
    }
  },
});

/** Separators are all written `.`, so that `Log_x` is in the namespace of `Log__y`. */
function namespaceOfName(name: string): string | undefined {
  return namespacePrefix(name)?.replace(/(::|__|\.)_*/g, ".");
}

const namespacesIn = memoizeWeakly(({ functions }: FileFacts) => [
  ...new Set(functions.flatMap(({ name }) => namespaceOfName(name) ?? [])),
]);

/** `acme::_start` in boot.sh, beside `acme::db::…` and `acme::log::…`, is private to the project as a whole. */
function isProjectWideNamespace(
  owner: string,
  { file, function: fn }: Definition,
  project: Project,
): boolean {
  const separator = fn.name.includes("::") ? "::" : ".";
  if (isInNamespace(fn.name, file.path, { separator, prefix: undefined })) return false;
  return project.files.some(
    (other) => other !== file && namespacesIn(other).some((own) => own !== owner && own.startsWith(owner)),
  );
}

/** The namespaces that several files add to and that have no public function: the project's shared internals. */
const internalNamespaces = memoizeWeakly(({ files }: Project): Set<string> => {
  const spread = repeated(files.map(namespacesIn));
  for (const { functions } of files)
    for (const fn of functions) if (fn.public) spread.delete(namespaceOfName(fn.name) ?? "");
  return spread;
});

function ownerOf({ file, function: fn }: Definition): string | undefined {
  return (/::|\./.test(fn.name) ? namespaceOfName(fn.name) : undefined) ?? namespaceOfFile(file);
}

const namespaceOfFile = memoizeWeakly(({ functions }: FileFacts) => {
  const namespaces = new Set(
    functions.filter((fn) => fn.public && !fn.nested).map(({ name }) => namespaceOfName(name)),
  );
  return namespaces.size === 1 ? [...namespaces][0] : undefined;
});
