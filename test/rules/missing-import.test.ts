import { expect, test } from "vitest";
import rule from "../../src/rules/project/missing-import.js";
import { RuleTester } from "../../src/runner/rule-tester.js";
import { project } from "../support/project.js";

const files = {
  "lib/db.sh": "db::open() { :; }\ndb::close() { :; }\n",
  "lib/all.sh": '. "${BASH_SOURCE%/*}/db.sh"\n',
};
const tester = new RuleTester({ filename: "bin/app.sh", files });
const script = (code, more = {}) => ({ code: `#!/bin/bash\n${code}\n`, ...more });

test("reports a library that is called and not loaded, once", () =>
  tester.run(rule, {
    valid: [script(". lib/all.sh\ndb::open"), script("db::open() { :; }\ndb::open")],
    invalid: [
      script("db::open\ndb::close", { findings: [{ line: 2, text: "db::open", message: "lib/db.sh" }] }),
    ],
  }));

test("follows the runtime's require", () =>
  tester.run(rule, {
    valid: [script('source "$(bashlint runtime path)"\nrequire text\ntext::trim a')],
    invalid: [script('source "$(bashlint runtime path)"\ntext::trim a')],
  }));

test("stays quiet where the library may be loaded some other way", () =>
  tester.run(rule, {
    valid: [
      script('. "$1"\ndb::open'),
      script("import db\ndb::open"),
      script("declare -F db::open && db::open"),
      { code: "#!/usr/bin/env bashio\ndb::open" },
      script("db::open", { files: { ...files, "main.sh": "#!/bin/bash\n. lib/db.sh\n. bin/app.sh\n" } }),
      script("db::open", { files: { "lib/db.sh": "db::open() { :; }\nexport -f db::open\n" } }),
    ],
  }));

const libraries = {
  "lib/log.sh": "log_line() { :; }\n",
  "lib/job.sh": "job_run() {\n  log_line\n}\njob_idle() { :; }\n",
  "lib/setup.sh": "setup_all() { . lib/log.sh; }\n",
};
const entry = (code, more = {}) => script(code, { executable: true, files: libraries, ...more });

test("follows an executable script in order, for any name", () =>
  tester.run(rule, {
    valid: [
      entry("main() { log_line; }\n. lib/log.sh\nmain"),
      entry('[ -z "$1" ] || . lib/log.sh\nlog_line'),
      entry(". lib/setup.sh\nsetup_all\nlog_line"),
      entry(". lib/setup.sh\nx=$(setup_all)\nsetup_all\nlog_line"),
      entry('. lib/setup.sh\n"setup_$1"\nlog_line'),
      entry('load() { . "lib/$1.sh"; }\nload log\nlog_line'),
      entry("trap log_line EXIT\n. lib/log.sh"),
      entry(". lib/job.sh\nunused() { log_line; }"),
      entry('. "$1"\nlog_line'),
      entry('eval "$(cat lib/log.sh)"\nlog_line'),
      entry(". lib/job.sh\nlog_line", { executable: false }),
      entry('load() { eval "$(cat lib/*.sh)"; }\nload\nlog_line'),
      entry('load() { . "$dir/$lib"; }\nstart() { load; }\n$1\ntrap start USR1\nlog_line'),
      entry('load() { . "lib/$1.sh"; eval "$(cat lib/l*)"; }\nload job\nlog_line'),
      entry('. "$APP/lib/job.sh"\nlog_line', {
        files: { ...libraries, "host.sh": '. lib/log.sh\n. "$APP/$task"\n' },
      }),
      entry("ls\nls() { :; }"),
      entry("log_line", { files: { ...libraries, "host.sh": '#!/bin/bash\n. lib/log.sh\n. "$hook"\n' } }),
    ],
    invalid: [
      entry(". lib/job.sh\nlog_line\nlog_line", { findings: [{ line: 3, message: "lib/log.sh" }] }),
      entry("log_line\n. lib/log.sh", {
        findings: [{ line: 2, message: "before this script defines it, at bin/app.sh:3" }],
      }),
      entry("main() { later; }\nmain\nlater() { :; }", { findings: [{ line: 2, text: "later" }] }),
      entry(". lib/job.sh\nlog_line", { files: { ...libraries, "test/a.sh": ". bin/app.sh\n" } }),
      entry("(. lib/log.sh; log_line)\nlog_line", { findings: [{ line: 3 }] }),
      entry('. lib/job.sh\nlog_line\n. "$1"', { findings: [{ line: 3 }] }),
      entry(". lib/job.sh\n. /etc/os-release\nlog_line", { findings: [{ line: 4 }] }),
      entry('. lib/job.sh\ntry() { "$@"; }\ntry log_line', { findings: [{ line: 4 }] }),
    ],
  }));

test("reports a library's call that a script reaches, at the call", () => {
  const lint = (code) =>
    project({ ...libraries, "bin/app": `#!/bin/bash\n${code}\n` }).run([
      "--no-shellcheck",
      "--only",
      rule.id,
      "-f",
      "gcc",
      ".",
    ]).stdout;
  expect(lint(". lib/job.sh\njob_run")).toMatch(
    /^lib\/job.sh:2:3: .*bin\/app has not loaded.*from bin\/app:3/,
  );
  expect(lint(". lib/job.sh\njob_idle")).toBe("");
});

test("allows for each name that branches may choose", () =>
  tester.run(rule, {
    valid: [
      entry('if [ "$1" ]; then part=log; else part=job; fi\n. "lib/$part.sh"\nlog_line'),
      entry('part=$1\n[ "$part" ] || part=job\n. "lib/$part.sh"\nlog_line'),
    ],
    invalid: [entry('part=log\npart=job\n. "lib/$part.sh"\nlog_line')],
  }));

test("does not let a directive hide what else the code may load", () => {
  const installed = { files: { ...libraries, "share/mail": "#!/bin/bash\nmail_send() { :; }\n" } };
  const directed = (path, call) => entry(`# shellcheck source=lib/job.sh\n. ${path}\n${call}`, installed);
  return tester.run(rule, {
    valid: [
      directed("/opt/app/share/mail", "mail_send"),
      directed("/opt/app/log.sh", "log_line"),
      directed('"lib/$1.sh"', "log_line"),
    ],
    invalid: [directed("/opt/app/share/mail", "log_line"), directed("/opt/app/job.sh", "log_line")],
  });
});

test("another script's stand-in for a program is not what a call means", () => {
  const calling = (name) => ({
    filename: "bin/connect",
    code: `#!/bin/bash\n${name} up`,
    files: { "ci/run": `#!/bin/bash\n${name}() { :; }\n${name} up` },
  });
  return new RuleTester().run(rule, { valid: [calling("rarevpn")], invalid: [calling("start_tunnel")] });
});
