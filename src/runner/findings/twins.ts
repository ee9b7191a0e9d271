import { shellCheckLevel } from "../../config/settings.js";
import type { Span } from "../../source/span.js";
import type { AnalysedFile } from "../check/analyse.js";
import type { Problem } from "../check/problem.js";
import type { Layout } from "../discover/layout.js";

/**
 * Our own problems, less those that ShellCheck reports at the same place, or is told not to report there. The
 * finding stays under ShellCheck's code, so that baselines and directives that name it still hold.
 */
export function withoutTwins(
  own: readonly Problem[],
  fromShellCheck: readonly Problem[],
  { file, result }: AnalysedFile,
  { config, settingsFor }: Layout,
): Problem[] {
  const settings = settingsFor(file.path);
  return own.filter((problem) => {
    const codes = config.catalog.get(problem.rule)?.sameAs ?? [];
    const overlaps = ({ start, end }: Span): boolean => start < problem.end && problem.start <= end;
    return !codes.some((code) => {
      const id = `shellcheck/SC${code}`;
      if (result.own.disabled.some((directive) => directive.codes.includes(code) && overlaps(directive)))
        return true;
      return (
        shellCheckLevel(settings, id, "warn") !== "off" &&
        fromShellCheck.some((twin) => twin.rule === id && overlaps(twin))
      );
    });
  });
}
