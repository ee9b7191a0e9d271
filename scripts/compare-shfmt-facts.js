// What two parsers must agree on, as lines of text: `offset kind details`. Offsets count UTF-8 bytes.
import { spawnSync } from "node:child_process";

const BASH_ENVIRONMENT = { PATH: process.env.PATH, LC_ALL: "C" };

function run(program, args, input, env) {
  const result = spawnSync(program, args, { input, env, encoding: "utf8", maxBuffer: 2 ** 29 });
  // A program that stops at the first error leaves the rest of its input unread.
  if (result.error && result.error.code !== "EPIPE") throw result.error;
  return result;
}

/** Neither mode takes everything: with extglob, `is_set?() { … }` is an error. */
export function bashAccepts(text) {
  return [["-n"], ["-O", "extglob", "-n"]].some((args) => {
    const { status, stderr } = run("bash", args, text, BASH_ENVIRONMENT);
    return status === 0 && !/syntax error|expected/.test(stderr);
  });
}

const COMPOUNDS = new Map([
  ["Block", "BraceGroup"],
  ["Subshell", "Subshell"],
  ["IfClause", "If"],
  ["WhileClause", "While"],
  ["ForClause", "For"],
  ["CaseClause", "Case"],
  ["TestClause", "Conditional"],
  ["ArithmCmd", "ArithmeticCommand"],
  ["CoprocClause", "Coproc"],
]);
const OUR_COMPOUNDS = new Set([...COMPOUNDS.values(), "Unreadable"]);

// shfmt numbers its operators, and the numbers change between releases.
const isPipe = (node, bytes) =>
  !["&&", "||"].includes(bytes.toString("latin1", node.OpPos.Offset, node.OpPos.Offset + 2));

/** In nested backticks, shfmt starts a token after its escaping backslashes and bashlint before them. */
function pastBackslashes(bytes, offset) {
  while (bytes[offset] === 0x5c) offset += bytes[offset + 1] === 0x0a ? 2 : 1;
  return offset;
}

function shfmtFacts(file, bytes) {
  const facts = [];
  const at = (position) => pastBackslashes(bytes, position.Offset);
  const chained = new Set();

  function operators(node, pipe) {
    // In `a && f() { …; } && b`, shfmt makes `&& b` part of the function. Bash does not.
    if (node?.Type === "FuncDecl") return operators(node.Body.Cmd, pipe);
    if (node?.Type !== "BinaryCmd" || isPipe(node, bytes) !== pipe) return [];
    chained.add(node);
    return [...operators(node.X.Cmd, pipe), at(node.OpPos), ...operators(node.Y.Cmd, pipe)];
  }

  function note(node) {
    if (node.Type === "FuncDecl") facts.push(`${at(node.Pos)} function ${node.Name.Value}`);
    else if (node.Type === "LetClause") facts.push(`${at(node.Pos)} command let`);
    else if (node.Type === "CallExpr" || node.Type === "DeclClause") {
      const words = [node.Variant ?? [], node.Assigns ?? [], node.Args ?? []].flat();
      facts.push(`${at(words[0].Pos)} command ${words.map((word) => at(word.Pos))}`);
    } else if (node.Type === "BinaryCmd" && !chained.has(node)) {
      const pipe = isPipe(node, bytes);
      const offsets = operators(node, pipe);
      facts.push(`${offsets[0]} ${pipe ? "pipeline" : "and-or"} ${offsets}`);
    } else if (COMPOUNDS.has(node.Type)) facts.push(`${at(node.Pos)} ${COMPOUNDS.get(node.Type)}`);
    for (const { Word } of node.Redirs ?? []) facts.push(`${at(Word.Pos)} redirect`);
  }

  const pending = [file];
  for (let node; (node = pending.pop());) {
    note(node);
    for (const child of Object.values(node))
      if (typeof child === "object" && child && !child.Line) pending.push(child);
  }
  return facts;
}

function ourFacts(script, bytes, traverse) {
  const offsets = [0];
  for (const character of script.text) {
    const start = offsets.at(-1);
    if (character.length === 2) offsets.push(start);
    offsets.push(start + Buffer.byteLength(character));
  }
  const at = (span) => pastBackslashes(bytes, offsets[span.start]);
  const facts = [];
  traverse(script, (node) => {
    if (node.type === "FunctionDefinition") facts.push(`${at(node)} function ${node.name.text}`);
    else if (node.type === "SimpleCommand") {
      const words = [...node.assignments, ...node.words, ...node.declarations].map(at).sort((a, b) => a - b);
      // To shfmt, the arguments of `let` are not words.
      const isLet = node.words[0]?.text === "let" && node.assignments.length === 0;
      if (words.length > 0) facts.push(`${words[0]} command ${isLet ? "let" : words}`);
    } else if (node.operators?.length > 0) {
      const kind = node.type === "Pipeline" ? "pipeline" : "and-or";
      facts.push(`${at(node.operators[0])} ${kind} ${node.operators.map(at)}`);
    } else if (node.type === "Redirect") facts.push(`${at(node.target)} redirect`);
    else if (node.type === "ArithmeticFor") facts.push(`${at(node)} For`);
    else if (OUR_COMPOUNDS.has(node.type)) facts.push(`${at(node)} ${node.type}`);
  });
  return facts;
}

/** The facts that only one parser gives, in order. Undefined if shfmt rejects the text. */
export function compareWithShfmt(script, traverse) {
  const { status, stdout } = run("shfmt", ["-ln", "bash", "--to-json"], script.text);
  if (status !== 0) return undefined;
  const bytes = Buffer.from(script.text);
  const theirs = new Set(shfmtFacts(JSON.parse(stdout), bytes));
  const ours = new Set(ourFacts(script, bytes, traverse));
  const only = (parser, facts, others) =>
    [...facts].filter((fact) => !others.has(fact)).map((fact) => ({ parser, fact, offset: parseInt(fact) }));
  return [...only("shfmt", theirs, ours), ...only("bashlint", ours, theirs)].sort(
    (a, b) => a.offset - b.offset,
  );
}
