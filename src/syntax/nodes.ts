import type { Span } from "../source/span.js";

/**
 * The syntax tree, in the terms of bash's own grammar. Levels are never collapsed: even a lone
 * command sits in a Pipeline, in an AndOrList, in a List. A node's span covers its children, except
 * for a here-document's body, which lies on later lines than its redirect.
 */
export type Node =
  | Script
  | List
  | AndOrList
  | Pipeline
  | Command
  | CaseItem
  | Assignment
  | Redirect
  | HereDocument
  | Word
  | WordPart;

export type Command =
  | SimpleCommand
  | FunctionDefinition
  | BraceGroup
  | Subshell
  | If
  | While
  | For
  | ArithmeticFor
  | Case
  | Conditional
  | ArithmeticCommand
  | Coproc
  | Unreadable;

export type WordPart =
  | Literal
  | SingleQuoted
  | DoubleQuoted
  | ParameterExpansion
  | CommandSubstitution
  | ProcessSubstitution
  | ArithmeticExpansion;

export interface Token<Text extends string = string> extends Span {
  text: Text;
}

/** A `#` comment, the shebang included. `text` starts at the `#` and stops before the newline. */
export type Comment = Token;

export interface Script extends Span {
  type: "Script";
  parent: undefined;
  text: string;
  body: List;
  /** Every comment, in order, including those inside substitutions. */
  comments: Comment[];
  /** Every Unreadable node of the tree, in order. */
  unreadable: Unreadable[];
  /** What follows a top-level `exit`, when that is data and not bash. It has no nodes. */
  payload?: Span;
}

/** Statements that run one after another. */
export interface List extends Span {
  type: "List";
  parent: Node;
  statements: AndOrList[];
}

/** One statement: `a && b || c`. The span leaves out a closing `;` or `&`. */
export interface AndOrList extends Span {
  type: "AndOrList";
  parent: List;
  pipelines: Pipeline[];
  /** `operators[i]` stands between `pipelines[i]` and `pipelines[i + 1]`. */
  operators: Token<"&&" | "||">[];
  background: boolean;
}

/** The span includes a leading `!` or `time`. */
export interface Pipeline extends Span {
  type: "Pipeline";
  parent: AndOrList;
  commands: Command[];
  operators: Token<"|" | "|&">[];
  negated: boolean;
  timed: boolean;
}

/** A command's span includes its redirects. */
interface CommandBase extends Span {
  parent: Pipeline | FunctionDefinition | Coproc;
  redirects: Redirect[];
}

/** Also `[ … ]`, `local`, `export`, `unset`, `let`, and assignments or redirects with no command. */
export interface SimpleCommand extends CommandBase {
  type: "SimpleCommand";
  /** Assignments before the name, or standing alone. */
  assignments: Assignment[];
  /** The name, then the arguments, apart from those in `declarations`. */
  words: Word[];
  /** The `name=value` arguments of `local`, `declare`, `typeset`, `export` and `readonly`. */
  declarations: Assignment[];
}

/** Redirects after the closing brace belong to `body`. */
export interface FunctionDefinition extends CommandBase {
  type: "FunctionDefinition";
  name: Token;
  body: Command;
  /** Set on a Bats test. Its name is all of `@test "…"` as written, which no command can call. */
  isTest?: true;
}

export interface BraceGroup extends CommandBase {
  type: "BraceGroup";
  body: List;
}

export interface Subshell extends CommandBase {
  type: "Subshell";
  body: List;
}

export interface If extends CommandBase {
  type: "If";
  /** The `if`, then each `elif`. Both lists have the If as their parent. */
  branches: { condition: List; body: List }[];
  otherwise: List | undefined;
}

export interface While extends CommandBase {
  type: "While";
  keyword: "while" | "until";
  condition: List;
  body: List;
}

export interface For extends CommandBase {
  type: "For";
  keyword: "for" | "select";
  variable: Token;
  /** Undefined without `in`, where the loop runs over "$@". */
  words: Word[] | undefined;
  body: List;
}

export interface ArithmeticFor extends CommandBase {
  type: "ArithmeticFor";
  /** All that stands between `((` and `))`. */
  expression: Word;
  body: List;
}

export interface Case extends CommandBase {
  type: "Case";
  word: Word;
  items: CaseItem[];
}

export interface CaseItem extends Span {
  type: "CaseItem";
  parent: Case;
  patterns: Word[];
  body: List;
  terminator: Token<";;" | ";&" | ";;&"> | undefined;
}

/** `[[ … ]]`, as a flat row of words: operators and brackets such as `-f`, `&&` and `(` are words too. */
export interface Conditional extends CommandBase {
  type: "Conditional";
  words: Word[];
}

/** `(( … ))`. An arithmetic expression is a Word: Literal text around its expansions. */
export interface ArithmeticCommand extends CommandBase {
  type: "ArithmeticCommand";
  expression: Word;
}

export interface Coproc extends CommandBase {
  type: "Coproc";
  name: Token | undefined;
  body: Command;
}

/** A statement that the parser could not read. It could hold anything, so no rule guesses about it. */
export interface Unreadable extends CommandBase {
  type: "Unreadable";
}

export interface Assignment extends Span {
  type: "Assignment";
  parent: SimpleCommand;
  name: Token;
  subscript: Word | undefined;
  /** `+=` */
  append: boolean;
  /** Undefined for `name=` and for an array. */
  value: Word | undefined;
  /** The words of `name=( … )`; `[key]=value` is one word. */
  elements: Word[] | undefined;
}

export interface Redirect extends Span {
  type: "Redirect";
  parent: Command;
  /** `2` or `{name}`, when written. */
  descriptor: string | undefined;
  operator: "<" | ">" | ">>" | ">|" | "<>" | "<&" | ">&" | "&>" | "&>>" | "<<" | "<<-" | "<<<";
  /** The file, descriptor, `-`, here-string, or a here-document's delimiter. */
  target: Word;
  hereDocument: HereDocument | undefined;
}

/** The span is the body, up to the start of the closing delimiter's line. */
export interface HereDocument extends Span {
  type: "HereDocument";
  parent: Redirect;
  /** With a quoted delimiter the body is one Literal. */
  quoted: boolean;
  parts: WordPart[];
}

export interface Word extends Span {
  type: "Word";
  parent: Node;
  /** As written. */
  text: string;
  parts: WordPart[];
}

interface PartBase extends Span {
  parent: Word | DoubleQuoted | HereDocument;
}

/** Plain text, globs and braces included. Neighbouring text is always one Literal. */
export interface Literal extends PartBase {
  type: "Literal";
  /** With escaping backslashes and line continuations removed. */
  value: string;
}

/** `'…'` or `$'…'`. */
export interface SingleQuoted extends PartBase {
  type: "SingleQuoted";
  /** Without the quotes, and with the escapes of `$'…'` decoded. */
  value: string;
}

/** `"…"` or `$"…"`. */
export interface DoubleQuoted extends PartBase {
  type: "DoubleQuoted";
  parts: WordPart[];
}

/** `$name`, or `${` prefix name `[`subscript`]` operator operand `}`. */
export interface ParameterExpansion extends PartBase {
  type: "ParameterExpansion";
  /** A variable's name, a number, or a special parameter such as `@` or `?`. */
  name: string;
  prefix: "#" | "!" | undefined;
  subscript: Word | undefined;
  /** As written: `:-`, `-`, `:=`, `##`, `%`, `//`, `:`, `,,`, `^`, `@`, `*` and so on. */
  operator: string | undefined;
  /** All that follows the operator: `a/b` in `${x//a/b}`, `Q` in `${x@Q}`. */
  operand: Word | undefined;
}

export interface CommandSubstitution extends PartBase {
  type: "CommandSubstitution";
  backticks: boolean;
  body: List;
}

export interface ProcessSubstitution extends PartBase {
  type: "ProcessSubstitution";
  operator: "<(" | ">(";
  body: List;
}

/** `$(( … ))` or `$[ … ]`. */
export interface ArithmeticExpansion extends PartBase {
  type: "ArithmeticExpansion";
  expression: Word;
}
