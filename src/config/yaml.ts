import { defaultLoaders } from "cosmiconfig";

/** cosmiconfig's loader gets text that is decoded already: its own reading knows only UTF-8 on disk, not UTF-16 or git's index. */
export function parseYaml(path: string, text: string): unknown {
  return defaultLoaders[".yaml"](path, text);
}
