// What a file or folder is taken to be, going by its path alone.

export function isSourceFolder(path: string): boolean {
  return /^(libs?|bin|src|scripts|modules|include)(\/|$)/.test(path);
}

/** Files that are often written at install time or by the user, and so are rightly absent from a checkout. */
export function isLocalFile(path: string): boolean {
  return /(^|\/)(\.[^/]*|activate|(node_modules|vendor|\.?venv|build|dist)\/.*)$|\.(env|conf|config|cfg|ini|local|rc)$/.test(
    path,
  );
}

const ENGINE_SUFFIXES = ["j2", "jinja", "jinja2", "erb", "tmpl", "tftpl", "ejs", "hbs", "mustache"];

/** `config.sh.example` is there to be copied to `config.sh`. */
export const TEMPLATE_SUFFIXES = ["in", "example", "sample", "dist", "template", ...ENGINE_SUFFIXES];

/** A template engine's syntax is mixed into it, so it is not bash until it is rendered. */
export function isForTemplateEngine(path: string): boolean {
  return ENGINE_SUFFIXES.some((suffix) => path.endsWith(`.${suffix}`));
}

/** Bash or direnv reads it unasked. Collections of dotfiles often drop or spell out the dot. */
export function isStartUpFile(path: string): boolean {
  return /(^|\/)(\.profile|\.envrc|([^/]*\.|dot[-_])?bash(rc|_(profile|login|logout|aliases|functions)))$/.test(
    path,
  );
}

/** An interactive shell sources it, with nothing in the project to show that. */
export function isLoadedByShell(path: string): boolean {
  return isStartUpFile(path) || /(^|\/)\.?(profile|bashrc|bash_completion)\.d\//.test(path);
}

/** `config.sh`, `app.env`, `stackrc`: its variables are named by the program that reads it. */
export function isNamedForSettings(path: string): boolean {
  return isLocalFile(path) || /(conf(ig)?|settings|env|vars|variables|defaults|rc)([-_./]|$)/i.test(path);
}

/** Whether a target is evidently a file of variables, and no library. */
export function isSettingsFile(template: string): boolean {
  return /\.(env|conf|cfg|ini)$|^\/etc\/(default\/.*|sysconfig\/.*|\w+-release)$/.test(template);
}

/** No extension at all, as in `bash_completion` and `.bashrc`, or one that sourced files and shell tests have. */
export function mayBeShell(path: string): boolean {
  return /(^|\/)\.?[^./]+$|\.(inc|in|lib|subr|func(tions)?|[kz]sh|(ba)?sh(\.\w+)?)$/.test(path);
}

export function hasProgramExtension(name: string): boolean {
  return /\.(sh|bash|py|pl|rb|js|exe)$/.test(name);
}

/** Folders that say where code is kept, and not what it is about. */
export function isPlainFolder(name: string): boolean {
  return /^(\.*|libs?|library|libraries|modules|src|bin|includes?|scripts|functions)$/i.test(name);
}

/** `git` for `git-utils`. */
export function withoutPlainSuffix(name: string): string {
  return name.replace(/(?<=.)[-_](utils?|lib|helpers?|functions)$/, "");
}

/** A program of the project, in any language. */
export function mayBeScript(path: string): boolean {
  return /(^|\/)(s?bin|libexec|scripts|tools)\/[^/]+$|\.(py|pl|rb|awk)$/.test(path);
}

/** The kernel or the system writes it, and ends each line. */
export function isSystemFile(word: string): boolean {
  return /(^["']?|[}"])\/((dev|proc|sys|usr\/(include|lib|share))\/|etc\/(passwd|group|g?shadow|mtab|sub[ug]id)\b)/.test(
    word,
  );
}

export function looksLikePipeOrCache(word: string): boolean {
  return /fifo|pipe\b|cache/i.test(word);
}

export function mayBeTestRunner(path: string): boolean {
  return /test|spec/i.test(path);
}

/** It says how the project is built or installed. */
export function isRecipe(path: string): boolean {
  return /(^|\/)((GNUm|M|m)akefile(\.\w+)?|Dockerfile[^/]*|Containerfile|PKGBUILD|[^/]*\.(mk|spec))$/.test(
    path,
  );
}
