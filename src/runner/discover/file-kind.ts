import { isForTemplateEngine, isStartUpFile, mayBeShell } from "../../analysis/intent/paths.js";
import { memoize, memoizeWeakly } from "../../analysis/memo.js";
import { isBats, namesOtherLanguage, namesShell, readShebang } from "../../analysis/tree/shebang.js";
import { decode } from "../../source/decode.js";
import { headsOfMisnamed, type Tree } from "../../source/tree.js";

/** A `lookalike` reads like shell, though neither its name nor its first lines say that it is. */
export type FileKind = "shell" | "bats" | "template" | "lookalike" | "other";

/** Documents, data and other languages: not worth opening to look for a shebang. */
const NEVER_SHELL =
  /\.(md|rst|adoc|html?|css|json|ya?ml|toml|xml|csv|lock|svg|png|jpe?g|gif|ico|pdf|woff2?|ttf|gz|zip|jar|[cm]?[jt]sx?|map|go|rs|java|cpp|o|pyc|patch|diff)$/;

export function isNeverShell(path: string): boolean {
  return NEVER_SHELL.test(path);
}

/** Other shells, and files that may hold pieces of shell. */
const OTHER_CODE =
  /\.([kz]sh|fish|ps1|py|pl|rb|php|awk|lua|groovy|vim|nix|[ch]|cc|txt|log|out|spec|mk|am|ac|m4|\d)$|(^|\/)(\.z\w+|(Make|Docker|Jenkins)file[^/]*|README|INSTALL)$/;

export function isOtherCode(path: string): boolean {
  return isNeverShell(path) || OTHER_CODE.test(path);
}

const HEAD_BYTES = 16_384;
const SHEBANG_BYTES = 256;

export function kindOfFile(tree: Tree, absolutePath: string): FileKind {
  if (/\.(sh|bash)$/.test(absolutePath)) return "shell";
  if (isBats(absolutePath, undefined)) return "bats";
  if (isNeverShell(absolutePath)) return "other";
  const status = tree.status(absolutePath);
  try {
    if (!status && absolutePath.includes("\ufffd")) {
      const heads = headsOfMisnamed(absolutePath, HEAD_BYTES);
      return heads.some((head) => kindByHead(absolutePath, head) === "shell") ? "shell" : "other";
    }
    const limit = isOtherCode(absolutePath) ? SHEBANG_BYTES : HEAD_BYTES;
    return status?.kind === "file" ? knownKind(tree.read(absolutePath, limit))(absolutePath) : "other";
  } catch {
    // There is no telling what it is. An executable is likely enough to be a script to be reported.
    return status?.executable ? "shell" : "other";
  }
}

/** Whether a file's name or its first lines say that it is shell. */
export function isShellFile(tree: Tree, absolutePath: string): boolean {
  return !["lookalike", "other"].includes(kindOfFile(tree, absolutePath));
}

const SHELL_DIRECTIVE = /^(?:[ \t]*(?:#.*)?\n)*?[ \t]*#[ \t]*shellcheck[ \t].*\bshell=(ba|da)?sh\b/;
const MODE_LINE = /^#.*(\b(ft|filetype)=(ba)?sh\b|-\*-.*\b(shell-script|(ba)?sh)\b.*-\*-)/m;
const FUNCTION = /^([\w:.-]+ ?\(\)\s*[{(]|function [\w:.-]+( ?\(\))?\s*\{)/m;

function isZshCompletion(text: string): boolean {
  return text.startsWith("#compdef") || (/^[ \t]*_arguments\s/m.test(text) && !text.includes("COMPREPLY"));
}

/** A workspace gives the same bytes until a file changes, so this lasts from one run to the next. */
const knownKind = memoizeWeakly((bytes: Buffer) => memoize((path: string) => kindByHead(path, bytes)));

function kindByHead(path: string, bytes: Buffer): FileKind {
  const { text } = decode(bytes.subarray(0, HEAD_BYTES));
  const shebang = readShebang(text);
  if (namesOtherLanguage(shebang)) return "other";
  const saysShell = namesShell(shebang) || isStartUpFile(path) || SHELL_DIRECTIVE.test(text);
  if (isForTemplateEngine(path)) return saysShell || /\.(ba)?sh\.\w+$/.test(path) ? "template" : "other";
  if (isBats(path, shebang)) return "bats";
  if (saysShell) return "shell";
  if (isOtherCode(path) || text.includes("\0") || isZshCompletion(text)) return "other";
  const signs = [
    mayBeShell(path),
    FUNCTION.test(text),
    /^(fi|esac|done)$|^(source|\.) ["$]|^\s+(local \w|echo ["$])/m.test(text),
  ];
  return MODE_LINE.test(text) || signs.filter(Boolean).length > 1 ? "lookalike" : "other";
}
