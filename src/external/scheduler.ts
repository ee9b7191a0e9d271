interface Waiting {
  memory: number;
  start: () => void;
}

/** Runs jobs in the order given, within a number of slots and an amount of memory. */
export class Scheduler {
  readonly slots: number;
  readonly #memory: number;
  readonly #waiting: Waiting[] = [];
  #running = 0;
  #memoryInUse = 0;

  constructor(slots: number, memory: number) {
    this.slots = slots;
    this.#memory = memory;
  }

  /** A job that needs more memory than is left waits, and lets smaller ones past. Alone, any job runs. */
  async run<Result>(memory: number, job: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((start) => {
      this.#waiting.push({ memory, start });
      this.#startNext();
    });
    try {
      return await job();
    } finally {
      this.#running--;
      this.#memoryInUse -= memory;
      this.#startNext();
    }
  }

  #startNext(): void {
    while (this.#running < this.slots) {
      const next = this.#waiting.find(
        ({ memory }) => this.#running === 0 || this.#memoryInUse + memory <= this.#memory,
      );
      if (!next) return;
      this.#waiting.splice(this.#waiting.indexOf(next), 1);
      this.#running++;
      this.#memoryInUse += next.memory;
      next.start();
    }
  }
}
