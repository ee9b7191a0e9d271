import { expect, test } from "vitest";
import { usableCores } from "../../src/external/machine.js";
import { Scheduler } from "../../src/external/scheduler.js";

test("giants do not run together, and small jobs run beside them", async () => {
  const scheduler = new Scheduler(2, 10);
  const running = new Set();
  const together = [];
  const job = (name, memory) =>
    scheduler.run(memory, async () => {
      together.push([...running.add(name)].join("+"));
      await new Promise(setImmediate);
      running.delete(name);
    });
  await Promise.all([job("giant", 6), job("other", 6), job("small", 1), job("oversize", 50)]);
  expect(together).toEqual(["giant", "giant+small", "small+other", "oversize"]);
});

test("a container's quota caps the cores", () => {
  const cores = (files) => usableCores((path) => files[path.split("/").at(-1)]);
  expect(cores({ "cpu.max": "50000 100000\n" })).toBe(1);
  expect(cores({ "cpu.cfs_quota_us": "100000\n", "cpu.cfs_period_us": "100000\n" })).toBe(1);
  expect(cores({ "cpu.max": "max 100000\n" })).toBe(cores({}));
});
