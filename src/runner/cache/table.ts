/** What is known of one content. A question's answer must depend on nothing else, and survive JSON. */
export interface Row {
  /** Undefined until the question has been answered. */
  answerTo(question: string): unknown;
  learn<Answer>(question: string, answer: Answer): Answer;
}

/** A cell is null until its question has been asked. */
type Cells = unknown[];

export interface StoredTable {
  questions: string[];
  rows: [id: string, cells: Cells][];
}

const EMPTY: StoredTable = { questions: [], rows: [] };

/** The share of a table's rows that may be recent before all of it is written again. */
const RECENT_SHARE = 0.05;

interface Sheet {
  columns: Map<string, number>;
  /** The rows that are not yet in the stored whole. */
  recent: Set<TableRow>;
  hasChanged: boolean;
}

class TableRow implements Row {
  isUsed = false;
  readonly id: string;
  readonly cells: Cells;
  readonly #sheet: Sheet;

  constructor(sheet: Sheet, id: string, cells: Cells) {
    this.#sheet = sheet;
    this.id = id;
    this.cells = cells;
  }

  answerTo(question: string): unknown {
    const column = this.#sheet.columns.get(question);
    return column === undefined ? undefined : (this.cells[column] ?? undefined);
  }

  learn<Answer>(question: string, answer: Answer): Answer {
    const { columns, recent } = this.#sheet;
    if (!columns.has(question)) columns.set(question, columns.size);
    this.cells[columns.get(question) ?? 0] = answer;
    recent.add(this);
    this.#sheet.hasChanged = true;
    return answer;
  }
}

/** The answer from an earlier run, if there was one. */
export function recall<Answer>(row: Row, question: string, compute: () => Answer): Answer {
  return (row.answerTo(question) as Answer | undefined) ?? row.learn(question, compute());
}

/**
 * Small answers about the contents of a project's files, by each content's id. Every run asks several of
 * each file, so they are kept as one value, and no file need be opened to get them. The latest rows are
 * kept apart, so that a small change does not have it all written again.
 */
export class Table {
  readonly #sheet: Sheet;
  readonly #rows = new Map<string, TableRow>();

  constructor(whole = EMPTY, recent = EMPTY) {
    const columns = new Map(whole.questions.map((question, column) => [question, column]));
    this.#sheet = { columns, recent: new Set(), hasChanged: false };
    whole.rows.forEach((row) => this.#add(row[0], row[1]));
    // Two runs may have written the two, each with the questions in an order of its own.
    for (const [id, cells] of recent.rows) {
      const row = this.#rows.get(id) ?? this.#add(id, []);
      recent.questions.forEach((question, column) =>
        row.learn(question, cells[column] ?? row.answerTo(question)),
      );
    }
    this.#sheet.hasChanged = false;
  }

  #add(id: string, cells: Cells): TableRow {
    const row = new TableRow(this.#sheet, id, cells);
    this.#rows.set(id, row);
    return row;
  }

  row(id: string): Row {
    const row = this.#rows.get(id) ?? this.#add(id, []);
    row.isUsed = true;
    return row;
  }

  /** What to store, if anything has been learnt since the last call. */
  takeChanges(): { whole?: StoredTable; recent: StoredTable } | undefined {
    const { columns, recent, hasChanged } = this.#sheet;
    if (!hasChanged) return undefined;
    this.#sheet.hasChanged = false;
    const stored = (rows: Iterable<TableRow>): StoredTable => ({
      questions: [...columns.keys()],
      rows: Array.from(rows, ({ id, cells }) => [id, cells]),
    });
    if (recent.size <= this.#rows.size * RECENT_SHARE) return { recent: stored(recent) };
    const all = [...new Set([...recent, ...this.#rows.values()])];
    const used = all.filter(({ isUsed }) => isUsed);
    // Some room for the files of another branch, and for those that only some runs look at.
    const spare = all.filter(({ isUsed }) => !isUsed).slice(0, 100 + used.length / 2);
    recent.clear();
    return { whole: stored([...used, ...spare]), recent: EMPTY };
  }
}
