import { buildProject } from "../../src/analysis/project/build-project.js";
import { collectFacts } from "../../src/analysis/project/collect-facts.js";
import { mergeIdioms } from "../../src/analysis/project/idioms.js";
import { inferRole } from "../../src/analysis/intent/role.js";
import { readShebang } from "../../src/analysis/tree/shebang.js";
import { FILE_FORMAT } from "../../src/runner/cache/file-format.js";
import { Lines } from "../../src/source/lines.js";
import { loadParser } from "../../src/syntax/parse.js";

const parser = await loadParser();

export function parsed(text, path = "lib/db.sh", idioms = mergeIdioms([])) {
  const script = parser.parse(text);
  const shebang = readShebang(text);
  const { role } = inferRole(path, script, shebang, idioms);
  return { path, text, lines: new Lines(text), script, shebang, executable: false, role, idioms };
}

/** Indexes files given by path. Those in `unindexed` exist but are not parsed. Facts go through the cache's format. */
export function indexOf(texts, { idioms: given = {}, libraryPath = [], unindexed = {} } = {}) {
  const idioms = mergeIdioms([given]);
  const all = new Map(Object.entries({ ...texts, ...unindexed }));
  const facts = Object.keys(texts)
    .sort()
    .map((path) => collectFacts(parsed(texts[path], path, idioms)));
  const isDirectory = (path) => [...all.keys()].some((other) => other.startsWith(`${path}/`));
  const host = {
    kindOf: (path) => (all.has(path) ? "file" : isDirectory(path) ? "directory" : undefined),
    readText: (path) => all.get(path),
    recall: (path, _, compute) => (all.has(path) ? compute(all.get(path)) : undefined),
    paths: () => [...all.keys()],
    links: new Set(),
    isOnPath: () => false,
  };
  return buildProject({
    files: facts.map((one) => FILE_FORMAT.read(FILE_FORMAT.write({ facts: one })).facts),
    idioms,
    libraryPath,
    knownCommands: [],
    host,
  });
}
