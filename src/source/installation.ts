import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { ancestors } from "./paths.js";

const here = fileURLToPath(import.meta.url);

/** bashlint's own folder, whether this runs from dist/ or from src/. */
export const PACKAGE_ROOT =
  ancestors(dirname(here)).find((directory) => existsSync(join(directory, "package.json"))) ?? dirname(here);

export const VERSION = (
  JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string }
).version;

/** Set by the build to a hash of the sources and the lock file. */
declare const BUILD_HASH: string | undefined;

/** Tells builds apart even at one version number, as installs from git need. Unbuilt sources share nothing. */
export const BUILD_ID = typeof BUILD_HASH === "string" ? BUILD_HASH : `source-${process.pid}-${Date.now()}`;
