import { test } from "vitest";
import rule from "../../src/rules/project/no-undefined-function.js";
import { RuleTester } from "../../src/runner/rule-tester.js";

const tester = new RuleTester({ filename: "bin/app.sh" });
const names = (list) => list.map((name) => `${name}() { :; }\n`).join("");
const files = {
  "lib/db.sh": names(["db::open", "db::close"]),
  "lib/list.sh": `${names(["list_add", "list_pop", "list_size", "decorate", "help", "docker_compose"])}try() { shift; "$@"; }\n`,
};
const script = (code, more = {}) => ({ code: `#!/bin/bash\n${code}\n`, files, ...more });
const reports = (code, text, message) => script(code, { findings: [{ text, message }] });

test("reports slips for builtins, and no program that is merely near one", () =>
  tester.run(rule, {
    valid: ["helm", "go", "print", "sift", "locale", "exportfs", "tram", "bind9", "_return", "untie"].map(
      (name) => script(`${name} x`),
    ),
    invalid: [
      ...["retrun", "eturn", "rewturn", "Return", "return1"].map((name) =>
        reports(`false || ${name} $?`, name, "'return'"),
      ),
      reports("false || r eturn $?", "r", "'return'"),
      reports("ehco a", "ehco", "'echo'"),
      reports("exit1", "exit1", "'exit'"),
    ],
  }));

test("reports names in the project's namespaces and patterns, wherever they are run", () =>
  tester.run(rule, {
    valid: [
      script("other::open; docker-compose up; pg_basebackup; list-things"),
      script("echo db::opne; try db::opne ls"),
      script(". /opt/list/extras.sh\nlist_shuffle"),
      { code: "log::mine() { log::info a; log::warn b; }", filename: "lib/extra.sh" },
      { code: "_kubectx() { :; }\nkubectx" },
    ],
    invalid: [
      reports("db::opne", "db::opne", "Did you mean 'db::open'?"),
      reports("x=$(db::migrate)", "db::migrate", "knownCommands"),
      reports("try handler db::opne", "db::opne"),
      reports("trap 'db::clsoe; ls' EXIT", "db::clsoe"),
      reports("alias o='db::opne -q'", "db::opne"),
      reports("list_shuffle", "list_shuffle"),
      reports(". /etc/os-release\nlist_shuffle", "list_shuffle"),
      reports('try handler decorate "Gone: $(decortae x)"', "decortae"),
      reports("decortae x", "decortae", "'decorate'"),
      { code: "t.assert_equal() { :; }\nassert_equal a b", findings: [{ message: "'t.assert_equal'" }] },
    ],
  }));

test("leaves alone names that may exist out of sight", () =>
  tester.run(rule, {
    valid: [
      script("if declare -F db::hook >/dev/null; then db::hook; fi"),
      script("command -v list_files && list_files"),
      script("is_function db::hook && db::hook"),
      script('for n in a b; do eval "db::get_$n() { :; }"; done; db::get_a'),
      script("alias db::o=db::open\ndb::o"),
      script("db::hook", { settings: { knownCommands: ["db::h*"] } }),
      script("db::hook", { options: { ignore: ["db::hook"] } }),
      script("list_files", { files: { ...files, "tools/list_files": "#!/usr/bin/env python3\n" } }),
      script("db::hook", { files: { ...files, functions: "db::hook()\n{\n  :\n}\n" } }),
    ],
  }));

test("reports swapped letters for a function that is otherwise unused, and no program named after one", () =>
  tester.run(rule, {
    valid: [
      script("docker() { :; }\ndockerd"),
      script("bundle() { :; }\nbundler"),
      script("tide() { :; }\ntide; tied"),
    ],
    invalid: [
      reports("cdecorate x", "cdecorate", "'decorate'"),
      reports('main() { :; }\nmian "$@"', "mian", "'main'"),
      reports("cleanup() { :; }\ntrap clenaup EXIT", "clenaup", "'cleanup'"),
    ],
  }));

test("finds a short slip where the caller is named after the function that was meant", () =>
  tester.run(rule, {
    valid: [
      'mean() { :; }\nreport() { meau "$@"; }',
      'dump() { :; }\nbump_dump() { bump "$@"; }',
      'lint() { :; }\nlint_all() { link "$@"; }',
    ].map((code) => script(code)),
    invalid: [
      reports('asin() { :; }\narcsin() { asim "$@"; }', "asim", "Did you mean 'asin'"),
      reports('mean() { :; }\nshow_mean() { meau "$@"; }', "meau", "Did you mean 'mean'"),
    ],
  }));

test("leaves alone the functions that a project makes from others", () => {
  const wrap = {
    "lib/spy.sh": `spy::on() {\n  eval "$2$(declare -f "$1")"\n  eval "$1() { spy::real_$1; }"\n}\n`,
  };
  return tester.run(rule, {
    valid: [
      script("class:MailBox() { :; }\nMailBox open"),
      script("send() { :; }\nspy::on send spy::real_\nspy::real_send", { files: wrap }),
    ],
    invalid: [script("send() { :; }\nspy::on send spy::real_\nspy::real_sned", { files: wrap })],
  });
});

test("goes by the words of a name", () => {
  const defining = (fn, code, more = {}) => script(code, { files: { "lib/a.sh": names([fn]) }, ...more });
  const slip = (fn, name) =>
    defining(fn, name, { findings: [{ text: name, message: `Did you mean '${fn}'?` }] });
  return tester.run(rule, {
    valid: [
      defining("update_alternatives", "update-foo-alternatives"),
      defining("update_boot_menu", "update-boot-menu"),
      defining("run_vault_sync", "vault_sync"),
      defining("_vault-sync", "vault-sync"),
      defining("log_msg", ". /lib/lsb/init-functions\nlog_end_msg 0"),
      defining("load_user_config", "command -v load_config_user && load_config_user"),
      script("_vault_sync() { vault_sync -q; }\nvault_sync"),
      script("_vault_sync() { COMPREPLY=(); }\nvault_sync"),
      script("fill_cache", { files: { "lib/a.sh": names(["cache_fill"]), "b.sh": "fill_cache\n" } }),
    ],
    invalid: [
      slip("cache_fill", "fill_cache"),
      slip("fillDiskCache", "fill_disk_cache"),
      slip("app-cache-fill", "app-fill-cache"),
      slip("_fill_cache", "fill_cache"),
      slip("_fill-disk-cache", "fill-disk-cache"),
      slip("show_menu", "show_main_menu"),
      slip("show_main_menu", "show_menu"),
      slip("app::text.is_blank", "old.is_blank"),
      reports("db::pool::drain", "db::pool::drain", "knownCommands"),
    ],
  });
});

test("takes many unknown functions in a file for those of a host", () => {
  const hook = "list_mounts\nhost_log a\nhost_copy b";
  return tester.run(rule, {
    valid: [script(hook), script("list_mounts", { files: { ...files, "hooks/boot.sh": hook } })],
    invalid: [
      reports("list_mounts\nhost_log a", "list_mounts"),
      reports(`${hook}\ndb::opne`, "db::opne"),
      script("list_mounts\nlist_sise\ndb::drop", { findings: [{ line: 2 }, { line: 3 }, { line: 4 }] }),
    ],
  });
});

test("code from outside may define a name that is close to one of the project's", () => {
  const copied = (load) => `${load}\napp_get_disk_size() { :; }\napp_run() { get_disk_size a; }`;
  const completing = (others) =>
    `_vcs_branches() { COMPREPLY=(); }\n_tool() { _vcs_branches; _vcs_branchs; ${others}; }`;
  return new RuleTester().run(rule, {
    valid: [copied("source /usr/lib/host/functions.sh"), completing("_vcs_log; _vcs_add; _vcs_diff")],
    invalid: [copied(":"), completing(":")],
  });
});
