import { readFileSync } from "node:fs";
import { loadParser } from "../../src/syntax/parse.js";
import { forEachChild, traverse } from "../../src/syntax/walk.js";

export const native = await loadParser("native");
export const wasm = await loadParser("wasm");

export const kinds = readFileSync(new URL("constructs.txt", import.meta.url), "utf8")
  .split(/^## /m)
  .slice(1)
  .map((section) => {
    const [kind, ...lines] = section.trimEnd().split("\n");
    return { kind, samples: lines.map((line) => line.replaceAll("⏎", "\n").replaceAll("⇥", "\t")) };
  });

export const samples = kinds.flatMap((kind) => kind.samples);

export function nodesOf(root, type) {
  const nodes = [];
  traverse(root, (node) => void (node.type === type && nodes.push(node)));
  return nodes.sort((a, b) => a.start - b.start);
}

export function serialise(script) {
  return JSON.stringify(script, (key, value) => (key === "parent" ? undefined : value));
}

/** What is wrong with a tree, whatever its text. */
export function faultsOf(script) {
  const { text } = script;
  const faults = [];
  const check = (holds, node, fault) => holds || faults.push(`${node.type} at ${node.start} ${fault}`);
  traverse(script, (node) => {
    check(node.start >= 0 && node.start <= node.end && node.end <= text.length, node, "is outside the text");
    if (node.type === "Word") check(node.text === text.slice(node.start, node.end), node, "has other text");
    if (node.type === "Word" || node.type === "HereDocument") {
      const edges = [node.start, ...node.parts.flatMap((part) => [part.start, part.end]), node.end];
      const isTiled = edges.every((edge, index) => index % 2 === 1 || edge === edges[index + 1]);
      check(isTiled, node, "is not covered by its parts");
    }
    forEachChild(node, (child) => {
      check(child.parent === node, child, "has another parent");
      const isInside = child.start >= node.start && child.end <= node.end;
      check(isInside || child.type === "HereDocument", child, "is outside its parent");
    });
  });
  script.comments.forEach((comment, index) => {
    check(
      text[comment.start] === "#" && comment.text === text.slice(comment.start, comment.end),
      comment,
      "is no comment",
    );
    check(comment.start >= (script.comments[index - 1]?.end ?? 0), comment, "is out of order");
  });
  const unreadable = nodesOf(script, "Unreadable");
  const isListed = unreadable.every((node, index) => script.unreadable[index] === node);
  check(isListed && unreadable.length === script.unreadable.length, script, "lists other unreadable nodes");
  return faults;
}
