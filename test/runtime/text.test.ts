import fc from "fast-check";
import { test } from "vitest";
import { awkward, checkCalls, sample } from "./calls.js";

const unicode = fc.string({ unit: "binary" }).map((text) => text.replaceAll("\0", ""));
// The long ones cross the edges of the window that the library scans through.
const long = fc.array(awkward, { minLength: 40, maxLength: 120 }).map((pieces) => pieces.join(""));
const text = fc.oneof({ arbitrary: awkward, weight: 5 }, { arbitrary: unicode, weight: 4 }, long);
const texts = sample(text, 150);
const call = (name, words, result) => ({ words: [`text::${name}`, ...words], output: `${result}\n` });

test("URL encoding agrees with encodeURIComponent", () => {
  const percent = (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  checkCalls(
    "require text",
    texts.flatMap((text) => [
      call("url_encode", [text], encodeURIComponent(text).replace(/[!'()*]/g, percent)),
      call("url_decode", [encodeURIComponent(text)], text),
    ]),
  );
});

test("url_decode refuses what decodeURIComponent refuses", () => {
  const encoded = sample(
    fc.string({ unit: fc.constantFrom("%", "%", "4", "1", "g", "+"), maxLength: 6 }),
    300,
  );
  checkCalls(
    "require text",
    encoded.map((text) => {
      try {
        return call("url_decode", [text], decodeURIComponent(text));
      } catch {
        return { words: ["text::url_decode", text], status: 2 };
      }
    }),
  );
});

test("HTML encoding goes both ways, and numeric references give Node's UTF-8", () => {
  const escapes = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
  const edges = String.fromCodePoint(1, 0x7f, 0x80, 0x7ff, 0x800, 0xffff, 0x10000, 0x10ffff);
  checkCalls(
    "require text",
    [edges, ...texts].flatMap((text) => {
      const encoded = text.replace(/[&<>"']/g, (mark) => escapes[mark]);
      const points = [...text].slice(0, 70).map((character) => character.codePointAt(0));
      const numeric = points.map((point, at) => (at % 2 ? `&#${point};` : `&#x${point.toString(16)};`));
      return [
        call("html_encode", [text], encoded),
        call("html_decode", [encoded], text),
        call("html_decode", [numeric.join("")], String.fromCodePoint(...points)),
      ];
    }),
  );
});

test("trimming, case, replacing, splitting and joining agree with JavaScript", () => {
  const separator = awkward.filter((text) => text !== "");
  checkCalls(
    "require text",
    sample(fc.tuple(fc.array(text, { maxLength: 3 }), separator, awkward), 150).flatMap(
      ([pieces, from, to]) => {
        const text = pieces.join(from);
        const trimmed = text.replace(/^[ \t-\r]+|[ \t-\r]+$/g, "");
        const upper = text.replace(/[a-z]/g, (letter) => letter.toUpperCase());
        const lower = text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
        return [
          call("trim", [text], trimmed),
          call("squeeze", [text], trimmed.replace(/[ \t-\r]+/g, " ")),
          call("upper", [text], upper),
          call("lower", [text], lower),
          call("replace", [text, from, to], text.split(from).join(to)),
          call("split", [text, from], text.split(from).join("\n")),
          call("join", [text, to], text.split("\n").join(to)),
        ];
      },
    ),
  );
});
