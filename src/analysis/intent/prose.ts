// What a comment is taken to say. The headings and entries of a usage comment are a format, which usage/ reads.

export function saysChangedInPlace(text: string): boolean {
  return /\bchanged in place\b/i.test(text);
}

export function isReminder(line: string): boolean {
  return /^@?(TODO|FIXME|XXX|HACK)\b|^@?(todo|fixme)\s*([:(]|$)|^@todo\b/.test(line);
}

export function startsLicence(line: string): boolean {
  return /^(copyright\b.*(\d{4}|©|\(c\)|&copy;)|copyright:|©|\(c\) \d|SPDX-|licen[cs]e:|(licen[cs]ed|released|distributed) under\b|all rights reserved|permission is hereby granted|this (program|library|file|software) is (free software|distributed|provided|licen[cs]ed)|the (software is provided|above copyright)|you should have received a copy|unless required by applicable law|redistribution and use|use of this source code is governed|(the )?(MIT|BSD|ISC|Apache|GPL)\b.{0,12}\blicen[cs]e\b)/i.test(
    line,
  );
}

/** A licence that fits on its line, so that prose may follow it at once. */
export function isOneLineLicence(line: string): boolean {
  return /^(copyright|©|\(c\)|SPDX-|licen[cs]e:|all rights)/i.test(line);
}

/** What follows a function's name describes it, and lists no arguments. */
export function isSentence(text: string): boolean {
  return (
    /^[A-Za-z][a-z]/.test(text) &&
    /^[A-Za-z][a-z]*s\s+[a-z]|^[A-Za-z][a-z]*\s(.*\s)?(an?|the|is|to|of|if|and)\s|^\S+ (from|for|in|into|with|on|by) [a-z]|[a-z]\.$/.test(
      text,
    )
  );
}

export function saysOptional(text: string): boolean {
  return /[([]optional\b|^optional\b|\boptional[)\].]|[.;,] optional$|\bdefaults?(:| to\b)/i.test(text);
}

export function saysRequired(text: string): boolean {
  return /[([]required[)\],]|^required[:,]|[.;,] required\.?$/i.test(text);
}

export function introducesSample(line: string): boolean {
  return /\b(like|like this|such as|the form|for example|e\.g\.):\s*$/i.test(line);
}

/** Words that no list of commands holds. */
export function isProseWord(word: string): boolean {
  return /^(an|the|to|be|is|are|was|of|on|or|that|this|must|should|has|have|been|being|it|its|with|from|by|as|not|no|any|some|only|already|installed|running|root|access|privileges?|permissions?|version|variables?|later|newer|higher|least|when|gnu|bsd|needs?|working|valid|active|network|internet|connection|support|enabled|available|environment|directory)[.,;]?$/i.test(
    word,
  );
}

/** "Deprecated alias for x" is about the function, and "Deprecated names are listed" is not. */
export function deprecationIn(description: string): string | undefined {
  return /^Deprecated(?:[.,;!]| -+|$|(?= (?:alias|since|in favou?r|use)\b)) *(.*)/m.exec(description)?.[1];
}

export function mentionsDeprecation(text: string): boolean {
  return /\bdeprecated\b/i.test(text);
}

export function refersElsewhereForOptions(text: string): boolean {
  return /\bsee\b.{0,80}\bfor\b.{0,40}\b(arguments|options|flags)\b/i.test(text);
}

export function coversOtherStatuses(text: string): boolean {
  return /non-?\s?zero|otherwise|any other/i.test(text);
}

export function speaksOfArguments(text: string): boolean {
  return /\$\{?[1-9@*]|\b(arg(ument)?|param(eter)?)s?\b|<[a-z][\w -]*>|\b(given|specified|supplied|passed|alias (for|of|to))\b|\bthe first\b[^]*\bthe second\b/i.test(
    text,
  );
}

/** "Output", "String Helpers", "public functions": the name of a part of a file. `isRuled` is for `--- Title ---`. */
export function isSectionTitle(line: string, isRuled: boolean): boolean {
  const words = line.split(/\s+/);
  if (words.length > 4 || /[.$<]|\b(an?|the)\b/i.test(line)) return false;
  return (
    words.length <= (isRuled ? 2 : 1) ||
    words.every((word) => /^(\P{Ll}|and$)/u.test(word)) ||
    /\b(functions|helpers|utilities|utils|section|commands|api)$/i.test(line)
  );
}

/** A line of bash, where a sentence or a way to call something was to be expected. */
export function looksLikeCode(line: string): boolean {
  return /^((local|declare|export|readonly)( -\w+)* )?\w+\+?=(\S*|["'($].*)$|^(if|elif|for|while|until) .*; *(then|do)$|^case \S+ in$|^(then|else|fi|do|done|esac|;;|[{}])$|^(\[\[? .* \]\]?( |$)|set [-+]\w|shopt -|(return|exit)( \d+| \$\S+)?$)|^([a-z_][\w:.-]*|\.)( -{1,2}\w\S*)* ("[^"]*"|'[^']*'|\.{0,2}\/\S+)( +([-"'$|&<>]|\d>).*)?$|^(echo|printf|source|cd|rm|eval|unset)( -\w+)* \$\S+$/.test(
    line,
  );
}
