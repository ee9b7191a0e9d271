import { test } from "vitest";
import rule from "../../src/rules/project/import-resolves.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester({ filename: "bin/app.sh", files: { "lib/text.sh": "text::trim() { :; }\n" } });
const script = (code, more = {}) => ({ code: `#!/bin/bash\nlib=$(dirname "$0")/../lib\n${code}\n`, ...more });

test("reports a target that is known and absent", () =>
  tester.run(rule, {
    valid: [script('. "$lib/text.sh"'), script(". lib/text.sh")],
    invalid: [
      script('. "$lib/txet.sh"', {
        findings: [{ text: '"$lib/txet.sh"', message: "Did you mean 'lib/text.sh'?" }],
      }),
      script('. "$lib/text"', { findings: [{ message: "Did you mean 'lib/text.sh'?" }] }),
      script('. "$lib"', { findings: [{ message: "is a directory" }] }),
      script('. "$lib/gone.sh" || exit 1'),
      script(". ./gone.sh"),
      script('for name in text gone; do . "$lib/$name.sh"; done', { findings: [{ message: "lib/gone.sh" }] }),
    ],
  }));

test("leaves alone what is outside, computed, guarded or made later", () =>
  tester.run(rule, {
    valid: [
      ". /opt/gone.sh; . ~/gone.sh; . gettext.sh",
      '. "$lib/../../gone.sh"',
      '. "$lib/$1.sh"; . "$OTHER/gone.sh"; . "${APP_LIB:-$lib}/gone.sh"',
      '[ -f "$lib/gone.sh" ] && . "$lib/gone.sh"',
      'file=$lib/gone.sh\n[[ -r $file ]] || exit 0\n. "$file"',
      '. "$lib/gone.sh" 2>/dev/null',
      '. "$lib/gone.sh" || . "$lib/text.sh"',
      'env >"$lib/gone.sh"\n. "$lib/gone.sh"',
      '. "$lib/.env"; . "$lib/../venv/bin/activate"',
      'cd "$1" && . ./gone.sh',
      'home="{{HOME}}"\n. "$home/gone.sh"',
    ].map((code) => script(code)),
  }));

test("takes $0 in a library for some other script", () =>
  tester.run(rule, {
    valid: [{ filename: "lib/db.sh", code: '. "$(dirname "$0")/gone.sh"\ndb::f() { :; }' }],
  }));

test("honours ignore", () =>
  tester.run(rule, { valid: [script('. "$lib/gone.sh"', { options: { ignore: ["*/gone.sh"] } })] }));

test("follows a stripped base name, and a cd to the script's own folder", () => {
  const ways = (name) =>
    [
      `. "\${0%\`basename $0\`}/../lib/${name}"`,
      `. "\${0%$(basename "$0")}../lib/${name}"`,
      `. "\${BASH_SOURCE[0]%\${BASH_SOURCE[0]##*/}}../lib/${name}"`,
      `cd "$(dirname "$0")" || exit\n. ../lib/${name}`,
      `cd "\${0%/*}/.."\n. "$PWD/lib/${name}"`,
      `pushd "\${0%/*}"\nhere=$(pwd)\npopd\n. "$here/../lib/${name}"`,
    ].map((code) => script(code));
  return tester.run(rule, {
    valid: [
      ...ways("text.sh"),
      script('cd "${0%/*}/../unpacked"\n. ./gone.sh'),
      script('cd "${0%/*}"\n[ -z "$1" ] || cd "$1"\n. ./gone.sh'),
      script('enter() { cd "$1"; }\ncd "${0%/*}"\nenter "$1"\n. ./gone.sh'),
    ],
    invalid: ways("gone.sh"),
  });
});

test("leaves alone what a build or an earlier step creates", () => {
  const compile = { "bin/compile.sh": '#!/bin/bash\nSTATE="$(dirname "$0")/../lib/state"\ndate >"$STATE"\n' };
  return tester.run(rule, {
    valid: [
      script(". ../out/all.sh", { files: { ".gitignore": "/out\n" } }),
      script('. "$lib/built.sh"', { files: { "lib/.gitignore": "built.*\n" } }),
      script('. "$lib/state"', { files: compile }),
    ],
    invalid: [
      script('. "$lib/built.sh"', { files: { ".gitignore": "/built.sh\n" } }),
      script('. "$lib/other"', { files: compile }),
      ...["lib/", "lib/*", "*.log\n*~\nbuild/\n.env"].map((listed) =>
        script('. "$lib/txet.sh"', { files: { ".gitignore": `${listed}\n`, "lib/text.sh": "a() { :; }\n" } }),
      ),
    ],
  });
});

test("honours ShellCheck's directives", () =>
  tester.run(rule, {
    valid: [
      script('# shellcheck source=/dev/null\n. "$lib/gone.sh"'),
      script('# shellcheck disable=SC2034,SC1091\n. "$lib/gone.sh"'),
      script('# shellcheck disable=SC1091\nif true; then\n  . "$lib/gone.sh"\nfi'),
      '#!/bin/bash\n# shellcheck disable=SC1091\nset -e\n. "${0%/*}/gone.sh"',
    ],
    invalid: [
      script('# shellcheck disable=SC2034\n. "$lib/gone.sh"'),
      script('# shellcheck disable=SC1091\n. "$lib/text.sh"\n. "$lib/gone.sh"'),
    ],
  }));

test("leaves alone what is in place once the project is built or installed", () => {
  const given = (code, files) =>
    script(code, { files: { "lib/text.sh": "", "src/zip.sh": "zip::open() { :; }\n", ...files } });
  const load = '. "${0%/*}/../share/zip.sh"';
  return tester.run(rule, {
    valid: [
      given(load, { "install.sh": 'cp src/zip.sh "$PREFIX/share/zip.sh"\n' }),
      given(load, { Makefile: "install:\n\tinstall -m 644 src/zip.sh $(DESTDIR)/share/\n" }),
      given(load, { Makefile: "share/zip.sh: src/zip.sh\n" }),
      given(load, { Dockerfile: "COPY bin/app.sh /opt/bin/\n" }),
      given(load, { ".gitmodules": '[submodule "share"]\n\tpath = share\n' }),
      given('. "PREFIX/share/zip.sh"', {}),
    ],
    invalid: [
      given(load, {}),
      given(load, { "install.sh": "cp share/zip.sh /opt/share/zip.sh\n" }),
      given('. "$lib/zip.sh"', { "install.sh": "cp bin/app.sh /opt/bin/\n" }),
    ],
  });
});
