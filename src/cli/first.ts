import { askWhatIsStaged } from "../external/git-staged.js";

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** What cannot wait for the rest of the program to load. */
export function doFirst(args: string[]): void {
  // Before any program is started: exiting is what ends those that still run.
  for (const [name, number] of Object.entries(SIGNALS)) process.on(name, () => process.exit(128 + number));
  // Only a guess, since the flags are not read yet. Asking changes nothing.
  if (args.includes("--staged")) void askWhatIsStaged();
}
