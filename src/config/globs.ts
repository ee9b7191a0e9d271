import picomatch from "picomatch";

const LINE_BREAK = /[\n\r]/;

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
    const patterns = [rooted || "**", `${rooted}/**`];
    const pattern = new RegExp(
      patterns.map((each) => picomatch.makeRe(each, { dot: true }).source).join("|"),
    );
    // As picomatch has it, a path also matches a glob that is the very same text.
    return { negated, rooted, pattern };
  });
  if (tests.length === 0) return () => false;
  return (written) => {
    // A glob's "any character" leaves out line breaks, which a file name may hold.
    const path = LINE_BREAK.test(written) ? written.replace(/[\n\r]/g, " ") : written;
    for (let at = tests.length - 1, test = tests[at]; test; test = tests[--at])
      if (path === test.rooted || test.pattern.test(path)) return !test.negated;
    return false;
  };
}
