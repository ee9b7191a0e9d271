import type { Example } from "../rule.js";

/** A script that loads the runtime and these libraries. */
export function script(libraries: string, code: string): Example {
  const loads = ['source "$(bashlint runtime path)"', ...(libraries ? [`require ${libraries}`] : [])];
  return { code: `#!/usr/bin/env bash\n${loads.join("\n")}\n\n${code}`, filename: "shop" };
}
