import type { FileReport, Finding } from "../runner/report.js";
import type { Format } from "./format.js";
import { markup, XML_DECLARATION, type Markup } from "./markup.js";

export const checkstyle: Format = ({ files }) => {
  const root = markup`<checkstyle version="4.3">\n${files.map(file)}</checkstyle>`;
  return `${XML_DECLARATION}\n${root.source}\n`;
};

function file({ path, findings }: FileReport): Markup {
  return markup`  <file name="${path}">\n${findings.map(error)}  </file>\n`;
}

function error({ line, column, severity, message, rule }: Finding): Markup {
  const place = markup`line="${line}" column="${column}"`;
  return markup`    <error ${place} severity="${severity}" message="${message}" source="bashlint.${rule}"/>\n`;
}
