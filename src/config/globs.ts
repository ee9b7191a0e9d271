import picomatch from "picomatch";

export type PathTest = (path: string) => boolean;

/**
 * Matches paths from the project root. As in .gitignore, a glob without a slash matches at any
 * depth, a folder stands for all that it holds, and a later `!glob` takes files out again.
 */
export function pathMatcher(globs: readonly string[]): PathTest {
  const tests = globs.map((written) => {
    const negated = written.startsWith("!") && !written.startsWith("!(");
    const glob = written.slice(negated ? 1 : 0).replace(/\/+$/, "");
    const rooted = glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`;
    return { negated, matches: picomatch([rooted || "**", `${rooted}/**`], { dot: true }) };
  });
  // A glob's "any character" leaves out line breaks, which a file name may hold.
  return (path) => tests.findLast(({ matches }) => matches(path.replace(/[\n\r]/g, " ")))?.negated === false;
}
