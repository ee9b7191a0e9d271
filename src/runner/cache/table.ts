/** What is known of one content. */
export interface Row {
  /** The answer to a question, which must depend on nothing but the content, and survive JSON. */
  recall<Answer>(question: string, compute: () => Answer): Answer;
}

/** A cell is null until its question has been asked. */
type Cells = unknown[];

export interface StoredTable {
  questions: string[];
  rows: [id: string, cells: Cells][];
}

/**
 * Small answers about the contents of a project's files, by each content's id. Every run asks
 * several of each file, so they are kept as one value, and no file need be opened to get them.
 */
export class Table {
  readonly #columns: Map<string, number>;
  readonly #unused: Map<string, Cells>;
  readonly #used = new Map<string, Row & { cells: Cells }>();
  #hasChanged = false;

  constructor({ questions, rows }: StoredTable = { questions: [], rows: [] }) {
    this.#columns = new Map(questions.map((question, column) => [question, column]));
    this.#unused = new Map(rows);
  }

  row(id: string): Row {
    let row = this.#used.get(id);
    if (!row) {
      const cells = this.#unused.get(id) ?? [];
      this.#unused.delete(id);
      row = { cells, recall: (question, compute) => this.#recall(cells, question, compute) };
      this.#used.set(id, row);
    }
    return row;
  }

  #recall<Answer>(cells: Cells, question: string, compute: () => Answer): Answer {
    let column = this.#columns.get(question);
    if (column === undefined) this.#columns.set(question, (column = this.#columns.size));
    const known = cells[column];
    if (known !== undefined && known !== null) return known as Answer;
    const answer = compute();
    cells[column] = answer;
    this.#hasChanged = true;
    return answer;
  }

  /** All that is worth keeping, if anything has been learnt since the last call. */
  takeChanges(): StoredTable | undefined {
    if (!this.#hasChanged) return undefined;
    this.#hasChanged = false;
    const used = Array.from(this.#used, ([id, { cells }]): [string, Cells] => [id, cells]);
    // Some room for the files of another branch, and for those that only some runs look at.
    const spare = [...this.#unused].slice(0, 100 + used.length / 2);
    return { questions: [...this.#columns.keys()], rows: [...used, ...spare] };
  }
}
