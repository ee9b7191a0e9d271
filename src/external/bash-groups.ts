// Starting bash costs more than reading a small file, so small files are first read in groups.

const GROUP_SIZE = 16;
const FENCE_DEPTH = 32;
/** Beyond this, reading a text twice costs more than a process. */
const MAX_LENGTH = 32_000;

/** The indexes of the texts to read together. A text that is in no group is best read alone. */
export function groupsOf(texts: readonly string[]): number[][] {
  const indexes = texts.flatMap((text, index) => (canShare(text) ? [index] : []));
  const groups: number[][] = [];
  while (indexes.length > 2) groups.push(indexes.splice(0, GROUP_SIZE));
  return groups;
}

/** A last backslash would join the text to its fence, and versions of bash differ on what a NUL hides. */
function canShare(text: string): boolean {
  return text.length <= MAX_LENGTH && !/\\\n?$|\0/.test(text);
}

/**
 * One script that is valid only if each of a group's texts is, for `bash -n` alone: it must never be run.
 *
 * A text could close its fence and open another like it, so it stands in two that no one word closes.
 */
export function joined(group: readonly string[]): string {
  return group
    .map((text) => {
      // An added blank line would end the here-document of `<<''`.
      const lines = text === "" || text.endsWith("\n") ? text : `${text}\n`;
      return fenced(`until :\n${lines}do :; done\n`) + fenced(`if :\n${lines}then :; fi\n`);
    })
    .join("");
}

/** A quote or here-document that runs past its text hides these brackets, and no text can know which to put back. */
function fenced(code: string): string {
  for (let depth = 0; depth < FENCE_DEPTH; depth++)
    code = Math.random() < 0.5 ? `(\n${code})\n` : `{\n${code}}\n`;
  return code;
}
