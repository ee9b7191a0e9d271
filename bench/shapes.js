// Generated projects that each grow in one way. `size` is the smaller of the two that are compared.

const times = (count, line) => Array.from({ length: count }, (_, n) => line(n));
const lines = (count, line) => `${times(count, line).join("\n")}\n`;
const files = (count, entry) => Object.fromEntries(times(count, entry));
const script = (code) => `#!/bin/bash\nset -eu\n${code}`;
const source = (name) => `source "$(dirname "\${BASH_SOURCE[0]}")/${name}"`;

/** Numbers as words, since names that differ only in a digit are never compared. */
const word = (n) => String(n).replace(/\d/g, (digit) => "ba de fi go hu ka le mi no pu".split(" ")[digit]);

export const shapes = {
  "libraries in a chain of imports": {
    size: 200,
    make: (size) => ({
      "main.sh": script(`${source("lib0.sh")}\nlib0::run\n`),
      ...files(size, (n) => [
        `lib${n}.sh`,
        `${n + 1 < size ? source(`lib${n + 1}.sh`) : ""}\nreadonly LIB${n}=1\n` +
          `lib${n}::run() {\n  local status\n  lib${(n + 1) % size}::run\n  status=$?\n  echo "$status"\n}\n`,
      ]),
    }),
  },
  "scripts that share a library": {
    size: 300,
    make: (size) => ({
      "lib.sh": lines(
        50,
        (n) => `lib::${word(n)}() { count=$1; ((count++)); lib::${word((n + 1) % 50)} 1; }`,
      ),
      ...files(size, (n) => [
        `run${n}.sh`,
        script(`${source("lib.sh")}\ncount=$#\nlib::ba 1\necho "$count"\n`),
      ]),
    }),
  },
  "functions in a circle of calls": {
    size: 500,
    make: (size) => ({
      "main.sh": script(`${source("lib.sh")}\nlib::ba\n`),
      "lib.sh": lines(
        size,
        (n) =>
          `lib::${word(n)}() {\n  local own_${word(n)}=1\n  leak_${word(n)}=$1\n  lib::${word((n + 1) % size)}\n` +
          `  echo "$leak_${word(n)} $own_${word((n + 1) % size)} $?"\n}`,
      ),
    }),
  },
  "statements in one function": {
    size: 1000,
    make: (size) => ({
      "main.sh": script(
        `show() { echo "$1"; }\nmain() {\n${lines(
          size,
          (n) => `  local v_${word(n)}=$1\n  if show "$v_${word(n)}"; then show "$? $w_${word(n)}"; fi`,
        )}}\nmain "$@"\n`,
      ),
    }),
  },
  "statements at a top level": {
    size: 1000,
    make: (size) => ({
      "main.sh": script(
        lines(size, (n) => `v_${word(n)}=$(grep a "$1")\n[ -z "$v_${word(n)}" ] || echo "$w_${word(n)}"`),
      ),
    }),
  },
  "constants with one prefix": {
    size: 1000,
    make: (size) => ({
      "lib.sh": `${lines(size, (n) => `APP_TEXT_${word(n)}=1`)}lib::show() {\n${lines(size, (n) => `  echo "$APP_TEXT_${word(n)}"`)}}\n`,
    }),
  },
  "scripts with the same functions": {
    size: 300,
    make: (size) =>
      files(size, (n) => [
        `run${n}.sh`,
        script(`usage() { grep -q "$1" help; echo $?; }\nmain() { usage ${n}; }\nmain\n`),
      ]),
  },
  "functions that call undefined ones": {
    size: 500,
    make: (size) => ({
      "lib.sh": lines(size, (n) => `lib::get_${word(n)}() { lib::got_${word(n)}; fetch_${word(n)}; }`),
    }),
  },
};
