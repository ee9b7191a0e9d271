import type { Level } from "../../../rules/rule.js";
import { printable, unicodeEscape } from "../../../source/printable.js";
import { counted } from "../../../source/prose.js";
import type { NamingSurvey, Survey } from "./survey.js";

/** One decision: what was found, and the YAML that follows from it, if the defaults do not cover it. */
export interface Setting {
  topic: string;
  finding: string;
  yaml?: string[];
  /** An entry under `overrides`. */
  override?: string;
  /** An entry under `rules`. Each option is `name: value`. */
  rule?: { id: string; level: Level; options: string[] };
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
  if (survey.batsFiles > 0) {
    const finding = counted(survey.batsFiles, "Bats file");
    settings.push({ topic: "Included", finding, yaml: [`include: ${list(["*.bats"])}`] });
  }
  if (foreign.length > 0) {
    const finding = foreign.map(({ path, reason }) => `${path} (${reason})`).join(", ");
    const entries = foreign.map(({ path, reason }) => `  - ${scalar(globOf(path))} # ${reason}`);
    settings.push({ topic: "Ignored", finding, yaml: ["ignore:", ...entries] });
  }
  if (sourcedScripts.length > 0) {
    const override = `{ files: ${list(sourcedScripts.map(globOf))}, role: library }`;
    settings.push({ topic: "Sourced as libraries", finding: sourcedScripts.join(", "), override });
  }
  if (functions) settings.push(namingSetting("function", functions));
  if (variables) settings.push(namingSetting("variable", variables));
  if (documentation && documentation.total > 0) {
    const { documented, total } = documentation;
    settings.push({
      topic: "Usage comments",
      finding: `${documented} of ${counted(total, "public function")} documented`,
      rule: { id: "usage-comment", level: documented < total / 2 ? "warn" : "error", options: [] },
    });
  }
  return settings;
}

function namingSetting(kind: "function" | "variable", { total, convention, allow }: NamingSurvey): Setting {
  const id = `${kind}-namespace`;
  const topic = kind === "function" ? "Function names" : "Variable names";
  if (!convention) {
    const finding = `no common namespace among ${counted(total, `library ${kind}`)}`;
    return { topic, finding, rule: { id, level: "off", options: [] } };
  }
  const { separator, prefix, followers } = convention;
  const options = [
    ...(prefix ? [`prefix: ${scalar(prefix)}`] : []),
    ...(kind === "function" ? [`separator: ${JSON.stringify(separator)}`] : []),
    ...(allow.length > 0 ? [`allow: ${list(allow)}`] : []),
  ];
  const start = prefix ? `'${prefix}${separator}'` : `their file's name and '${separator}'`;
  return {
    topic,
    finding: `${followers} of ${counted(total, `library ${kind}`)} start with ${start}`,
    rule: { id, level: kind === "function" ? "error" : "warn", options },
  };
}

/** Gives a rule another level, and keeps its options for the day that it is raised again. */
export function withLevel(settings: readonly Setting[], id: string, level: Level, reason: string): Setting[] {
  const old = settings.find(({ rule }) => rule?.id === id);
  const rule = { id, level, options: old?.rule?.options ?? [] };
  if (!old) return [...settings, { topic: id, finding: reason, rule }];
  const finding = level === "off" ? old.finding : `${old.finding}; ${reason}`;
  return settings.with(settings.indexOf(old), { ...old, finding, rule });
}

/** Bats files were not linted before, so their errors are new. The rules keep their level in the other files. */
export function warningsInBats(ids: readonly string[]): Setting {
  const rules = ids.map((id) => `${scalar(id)}: warn`).join(", ");
  return {
    topic: "In Bats files",
    finding: `${counted(ids.length, "rule")} would add errors: warn`,
    override: `{ files: ${list(["*.bats"])}, rules: { ${rules} } }`,
  };
}

/** The text of a configuration file. */
export function render(settings: readonly Setting[]): string {
  const block = ({ topic, finding }: Setting, yaml: string[], indent = ""): string => {
    const comment = COMMENTS.get(topic) ?? `${topic}: ${finding}.`;
    return [`# ${printable(comment)}`, ...yaml].map((line) => `${indent}${line}\n`).join("");
  };
  const rules = settings.flatMap((setting) => {
    if (!setting.rule) return [];
    const { id, level, options } = setting.rule;
    if (level === "error" && options.length === 0) return [];
    const value = options.length > 0 ? `[${level}, { ${options.join(", ")} }]` : level;
    return block(setting, [`${scalar(id)}: ${value}`], "  ");
  });
  const overrides = settings.flatMap((setting) =>
    setting.override ? block(setting, [`- ${setting.override}`], "  ") : [],
  );
  return [
    "# Inferred from the code by 'bashlint init'. 'bashlint rules' lists every rule.\nextends: [recommended]\n",
    ...settings.flatMap((setting) => (setting.yaml?.length ? block(setting, setting.yaml) : [])),
    ...(overrides.length > 0 ? [`overrides:\n${overrides.join("")}`] : []),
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
