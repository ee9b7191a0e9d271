import { printable, unicodeEscape } from "../../../source/printable.js";
import { counted } from "../../../source/prose.js";
import type { NamingSurvey, Survey } from "./survey.js";

/** One decision: what was found, and the YAML that follows from it, if the defaults do not cover it. */
export interface Setting {
  topic: string;
  finding: string;
  yaml: string[];
  /** It goes under `rules`. */
  isRule?: boolean;
}

export function propose(survey: Survey): Setting[] {
  const { frameworks, functions, variables, documentation, libraryFolders, sourcedScripts, foreign } = survey;
  const settings: Setting[] = [
    {
      topic: "Framework",
      finding: frameworks.map(({ name, reason }) => `${name} (${reason})`).join(", ") || "none detected",
      yaml: frameworks.length > 0 ? [`frameworks: ${list(frameworks.map(({ name }) => name))}`] : [],
    },
  ];
  if (libraryFolders.length > 0) {
    const yaml = [`libraryPath: ${list(libraryFolders)}`];
    settings.push({ topic: "Library folders", finding: libraryFolders.join(", "), yaml });
  }
  if (foreign.length > 0) {
    const finding = foreign.map(({ path, reason }) => `${path} (${reason})`).join(", ");
    const entries = foreign.map(({ path, reason }) => `  - ${scalar(globOf(path))} # ${reason}`);
    settings.push({ topic: "Ignored", finding, yaml: ["ignore:", ...entries] });
  }
  if (sourcedScripts.length > 0) {
    const yaml = ["overrides:", `  - { files: ${list(sourcedScripts.map(globOf))}, role: library }`];
    settings.push({ topic: "Sourced as libraries", finding: sourcedScripts.join(", "), yaml });
  }
  if (functions) settings.push(namingSetting("function", functions));
  if (variables) settings.push(namingSetting("variable", variables));
  if (documentation && documentation.total > 0) {
    const { documented, total } = documentation;
    settings.push({
      topic: "Usage comments",
      finding: `${documented} of ${counted(total, "public function")} documented`,
      yaml: documented < total / 2 ? ["usage-comment: warn"] : [],
      isRule: true,
    });
  }
  return settings;
}

function namingSetting(kind: "function" | "variable", { total, convention, allow }: NamingSurvey): Setting {
  const [rule, level] = [`${kind}-namespace`, kind === "function" ? "error" : "warn"];
  const about = { topic: kind === "function" ? "Function names" : "Variable names", isRule: true };
  if (!convention) {
    const finding = `no common namespace among ${counted(total, `library ${kind}`)}`;
    return { ...about, finding, yaml: [`${rule}: off`] };
  }
  const { separator, prefix, followers } = convention;
  const options = [
    ...(prefix ? [`prefix: ${scalar(prefix)}`] : []),
    ...(kind === "function" ? [`separator: ${JSON.stringify(separator)}`] : []),
    ...(allow.length > 0 ? [`allow: ${list(allow)}`] : []),
  ];
  const start = prefix ? `'${prefix}${separator}'` : `their file's name and '${separator}'`;
  return {
    ...about,
    finding: `${followers} of ${counted(total, `library ${kind}`)} start with ${start}`,
    yaml: options.length > 0 ? [`${rule}: [${level}, { ${options.join(", ")} }]`] : [],
  };
}

/** The text of a configuration file. */
export function render(settings: readonly Setting[]): string {
  const blocks = (isRule: boolean, indent: string): string[] =>
    settings
      .filter((setting) => setting.yaml.length > 0 && !!setting.isRule === isRule)
      .map(({ topic, finding, yaml }) => {
        const comment = COMMENTS.get(topic) ?? `${topic}: ${finding}.`;
        return [`# ${printable(comment)}`, ...yaml].map((line) => `${indent}${line}\n`).join("");
      });
  const rules = blocks(true, "  ");
  return [
    "# Inferred from the code by 'bashlint init'. 'bashlint rules' lists every rule.\nextends: [recommended]\n",
    ...blocks(false, ""),
    ...(rules.length > 0 ? [`rules:\n${rules.join("")}`] : []),
  ].join("\n");
}

/** Where the finding would only repeat the setting, the comment says what the setting does. */
const COMMENTS = new Map([
  ["Library folders", "Where 'require NAME' and a bare 'source NAME' look."],
  ["Ignored", "Code that is not edited here."],
  ["Sourced as libraries", "These run commands like scripts, but other files source them."],
]);

/** A glob for just this path: anchored at the root, with nothing in it special. */
function globOf(path: string): string {
  const escaped = path.replace(/[\\*?[\]{}()!+@|^$]/g, "\\$&").replace(/[\n\r]/g, " ");
  return path.includes("/") ? escaped : `/${escaped}`;
}

function list(items: readonly string[]): string {
  return `[${items.map(scalar).join(", ")}]`;
}

/** Quoted unless YAML is sure to read it as this string. */
function scalar(text: string): string {
  const isPlain =
    /^[A-Za-z_/][\w./-]*$/.test(text) && !/^(true|false|null|yes|no|on|off|_+\d.*)$/i.test(text);
  return isPlain ? text : JSON.stringify(text).replace(/[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g, unicodeEscape);
}
