import { test } from "vitest";
import rule from "../../src/rules/project/missing-import.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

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
