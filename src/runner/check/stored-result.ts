import type { FileFacts, FunctionFact } from "../../analysis/project/facts.js";
import type { Role } from "../../analysis/tree/file.js";
import type { UsageComment } from "../../analysis/usage/model.js";
import type { Span } from "../../source/span.js";
import { toJson } from "../cache/pack.js";
import type { Codec } from "../cache/shelf.js";
import type { FileResult, OwnResult } from "./file-phase.js";

// Every run loads every file's result, and a run on a few files looks at little of it. So it is kept as
// parts with tabs between them: a head in JSON, the long texts, which are used where they lie, and then the file's
// own part, each rule's notes and each usage comment, which are parsed when they are first asked for.

type Head = [
  path: string,
  role: Role,
  partial: boolean,
  functions: FunctionRow[],
  computed: string,
  created: string,
  probed: string,
  required: string,
  imports: FileFacts["imports"],
  pathVariables: FileFacts["pathVariables"],
  extensions: FileFacts["extensions"],
  noted: string[],
  unreadable: Span[],
  deadCode: Span[] | null,
  failure: string | null,
];

type FunctionRow = [
  name: string,
  start: number,
  end: number,
  nameStart: number,
  nameEnd: number,
  line: number,
  endLine: number,
  flags: number,
  digest: number,
  locals: string,
  flows: string,
];

/** A row's flags, from the lowest bit up. */
const FLAGS = [
  "usage",
  "public",
  "nested",
  "alwaysExits",
  "conditional",
  "copied",
  "usesOwnName",
  "runsComputed",
  "needsNoArguments",
] as const;

const OWN = 7;
const FIRST_NOTES = 8;

function rowOf(fn: FunctionFact): FunctionRow {
  const flags = FLAGS.reduce((bits, flag, index) => (fn[flag] ? bits | (1 << index) : bits), 0);
  const { name, start, end, nameSpan, line, endLine, digest, locals, flows } = fn;
  return [name, start, end, nameSpan.start, nameSpan.end, line, endLine, flags, digest, locals, flows];
}

function encode(result: FileResult): string {
  const { facts, noted } = result;
  const { functions, names, variables } = facts;
  const head: Head = [
    facts.path,
    facts.role,
    facts.partial,
    functions.map(rowOf),
    names.computed,
    names.created,
    names.probed,
    facts.required,
    facts.imports,
    facts.pathVariables,
    facts.extensions,
    [...noted],
    result.unreadable,
    facts.deadCode ?? null,
    result.failure ?? null,
  ];
  const texts = [
    facts.calls,
    names.used,
    names.stored,
    variables.declared,
    variables.assigned,
    variables.read,
  ];
  return [
    toJson(head),
    ...texts.map((text) => toJson(text).slice(1, -1)),
    toJson(result.own),
    ...noted.map((rule) => toJson(result.notesOf(rule))),
    ...functions.flatMap(({ usage }) => (usage ? toJson(usage) : [])),
  ].join("\t");
}

function textOf(part = ""): string {
  return part.includes("\\") ? (JSON.parse(`"${part}"`) as string) : part;
}

// Rows are read by index: taking an array apart by a pattern is slow in code that has only just started.
class StoredFunction implements FunctionFact {
  declare readonly name: string;
  declare readonly start: number;
  declare readonly end: number;
  declare readonly nameSpan: Span;
  declare readonly line: number;
  declare readonly endLine: number;
  declare readonly digest: number;
  declare readonly locals: string;
  declare readonly flows: string;
  declare readonly public: boolean;
  declare readonly nested: boolean;
  declare readonly alwaysExits: boolean;
  declare readonly conditional: boolean;
  declare readonly copied: boolean;
  declare readonly usesOwnName: boolean;
  declare readonly runsComputed: boolean;
  declare readonly needsNoArguments: boolean;
  #usage: string | UsageComment | undefined;

  constructor(row: FunctionRow, usage: string | undefined) {
    this.#usage = usage;
    this.name = row[0];
    this.start = row[1];
    this.end = row[2];
    this.nameSpan = { start: row[3], end: row[4] };
    this.line = row[5];
    this.endLine = row[6];
    this.digest = row[8];
    this.locals = row[9];
    this.flows = row[10];
    const flags = row[7];
    this.public = (flags & 2) !== 0;
    this.nested = (flags & 4) !== 0;
    this.alwaysExits = (flags & 8) !== 0;
    this.conditional = (flags & 16) !== 0;
    this.copied = (flags & 32) !== 0;
    this.usesOwnName = (flags & 64) !== 0;
    this.runsComputed = (flags & 128) !== 0;
    this.needsNoArguments = (flags & 256) !== 0;
  }

  get usage(): UsageComment | undefined {
    if (typeof this.#usage === "string") this.#usage = JSON.parse(this.#usage) as UsageComment;
    return this.#usage;
  }
}

class StoredResult implements FileResult {
  readonly facts: FileFacts;
  readonly noted: readonly string[];
  readonly unreadable: Span[];
  readonly failure: string | undefined;
  readonly crashed = false;
  /** Each is replaced by its value once it is parsed. */
  readonly #parts: unknown[];

  constructor(line: string) {
    const parts = line.split("\t");
    const head = JSON.parse(parts[0] ?? "") as Head;
    let usage = FIRST_NOTES + head[11].length;
    this.#parts = parts.slice(OWN, usage);
    this.noted = head[11];
    this.unreadable = head[12];
    this.failure = head[14] ?? undefined;
    this.facts = {
      path: head[0],
      role: head[1],
      partial: head[2],
      functions: head[3].map((row) => new StoredFunction(row, row[7] & 1 ? parts[usage++] : undefined)),
      calls: textOf(parts[1]),
      names: {
        used: textOf(parts[2]),
        stored: textOf(parts[3]),
        computed: head[4],
        created: head[5],
        probed: head[6],
      },
      required: head[7],
      variables: { declared: textOf(parts[4]), assigned: textOf(parts[5]), read: textOf(parts[6]) },
      imports: head[8],
      pathVariables: head[9],
      extensions: head[10],
      deadCode: head[13] ?? undefined,
    };
  }

  #parsed(index: number): unknown {
    const part = this.#parts[index];
    return typeof part === "string" ? (this.#parts[index] = JSON.parse(part)) : part;
  }

  get own(): OwnResult {
    return this.#parsed(0) as OwnResult;
  }

  notesOf(rule: string): readonly unknown[] {
    const index = this.noted.indexOf(rule);
    return index === -1 ? [] : (this.#parsed(1 + index) as unknown[]);
  }
}

export const storedResult: Codec<FileResult> = { encode, decode: (line) => new StoredResult(line) };
