import { main } from "./main.js";
import { tell } from "./terminal.js";

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

// Exiting is what ends the programs that still run.
for (const [name, number] of Object.entries(SIGNALS)) process.on(name, () => process.exit(128 + number));

// Until the run says otherwise, so that one that stalls cannot pass.
process.exitCode = 2;
const stalled = (): void => tell("a configuration or plugin waits for something that will never happen.");
process.once("beforeExit", stalled);
void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
  process.off("beforeExit", stalled);
  // A plugin may have left a timer running. A failed write is heard of within one turn.
  setImmediate(() => {
    if (process.stdout.writableLength + process.stderr.writableLength === 0) process.exit();
  });
});
