import { printable, printableJson } from "../../source/printable.js";
import { compareText } from "../../source/prose.js";
import { EXIT } from "../terminal.js";
import { type AnalyserFlags, type SelectedFile, selectFiles } from "./selection.js";

/** A file, or with a name one of its functions. */
interface Vertex {
  id: string;
  path: string;
  name: string | null;
}

interface Graph {
  nodes: Vertex[];
  edges: { from: string; to: string }[];
}

export async function graphCommand(
  paths: string[],
  flags: AnalyserFlags & { calls?: boolean },
): Promise<number> {
  const graph = buildGraph(await selectFiles(paths, flags), flags.calls === true);
  const kind = flags.calls ? "calls" : "imports";
  if (flags.format === "json") process.stdout.write(printableJson({ schemaVersion: 1, kind, ...graph }));
  else process.stdout.write(flags.format === "dot" ? asDot(graph, kind) : asMermaid(graph));
  return EXIT.clean;
}

function buildGraph(files: SelectedFile[], calls: boolean): Graph {
  const nodes = new Map<string, Vertex>();
  const edges: Graph["edges"] = [];
  const vertex = (path: string, name?: string): string => {
    const id = name === undefined ? path : `${path}#${name}`;
    nodes.set(id, { id, path, name: name ?? null });
    return id;
  };
  if (calls) {
    const chosen = new Set(files.map(({ path }) => path));
    for (const { project, show } of new Map(files.map((file) => [file.project, file])).values()) {
      for (const { from, to } of project.analysis.project.callGraph()) {
        if (chosen.has(show(from.path)))
          edges.push({ from: vertex(show(from.path), from.name), to: vertex(show(to.path), to.name) });
      }
    }
  } else {
    for (const { path, file, project, show } of files) {
      const from = vertex(path);
      for (const target of project.analysis.project.importsOf(file.path))
        edges.push({ from, to: vertex(show(target)) });
    }
  }
  return {
    nodes: [...nodes.values()].sort((a, b) => compareText(a.id, b.id)),
    edges: edges.sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to)),
  };
}

/** Names are only ever labels: the identifiers are numbers. */
function statements(
  { nodes, edges }: Graph,
  node: (id: string, label: string) => string,
  arrow: string,
): string {
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const lines = [
    ...nodes.map(({ name, path }, index) => node(`n${index}`, printable(name ?? path))),
    ...edges.map(({ from, to }) => `${ids.get(from)} ${arrow} ${ids.get(to)}`),
  ];
  return lines.map((line) => `  ${line}\n`).join("");
}

function asMermaid(graph: Graph): string {
  const escape = (label: string): string =>
    label.replace(/["#%&<>`\\*$;]/g, (character) => `#${character.charCodeAt(0)};`);
  return `flowchart LR\n${statements(graph, (id, label) => `${id}["${escape(label)}"]`, "-->")}`;
}

function asDot(graph: Graph, kind: string): string {
  const escape = (label: string): string => label.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
  return `digraph ${kind} {\n  rankdir=LR\n  node [shape=box]\n${statements(graph, (id, label) => `${id} [label="${escape(label)}"]`, "->")}}\n`;
}
