load setup

# The programs set their own options, so one run each is enough.
program() {
  local path=$1 snippet=$2
  shift 2
  once +euo "app() { \"\$BASH\" \"\$ROOT/$path\" \"\$@\" || echo \"status \$?\"; }; $snippet" "$@"
}

@test "the fixture application keeps copies and explains misuse" {
  program fixtures/runtime-app/backup 'mkdir d; echo a >"./$1"; app "$1" d 2; app "$1" d 2; app "$1" d 2; cat d/*; app "$1" nowhere' '-n $(touch x)'
  expect 0 "$(lines 'd/-n $(touch x).1' 'd/-n $(touch x).2' 'status 1' a a 'status 2')" \
    'there are 2 copies already*directory: expected WritableDirectory*Usage: archive::store file directory \[limit\]*'
}

@test "pantry counts items, under the settings of its .env or of another" {
  program examples/pantry/pantry 'export XDG_DATA_HOME=$PWD; app add rice 5; app -q add "$1"; app take -q rice 2; app take rice 4
    app show all; app show low; printf "PANTRY_FILE=.pantry\nPANTRY_LOW=3\n" >other; app show low --env other; app show lwo' '$(touch x) *'
  expect 0 "$(lines 'status 1' '3 rice' '1 $(touch x) *' '1 $(touch x) *' '3 rice' '1 $(touch x) *' 'status 2')" \
    "info: added 5 rice*only 3 rice left*did you mean 'low'?*"
}

@test "pantry tells its version" {
  program examples/pantry/pantry 'app --version'
  expect 0 'pantry 1.0.0'
}

@test "pantry's own tests pass" {
  program examples/pantry/test/shelf.sh 'app | grep -E "^(ok|not ok|status)" | cut -c1-4'
  expect 0 "$(lines 'ok 1' 'ok 2' 'ok 3')"
}

@test "deploy goes live, and undoes a release that fails its check" {
  program examples/deploy/deploy 'mkdir build "my site"; echo one >build/page
    app -c false build "my site" 0; ls "my site"; app -c ls build "my site" 1 >/dev/null; echo two >build/page
    app --check false build "my site" 2; app build "my site" 1; cd "my site"; ls . releases; cat current/page'
  expect 0 "$(lines 'status 1' releases 'status 1' 'status 1' .: current releases '' releases: 1 one)" \
    'error: failed*info: release 1 is live*error: failed*error: release 1 exists already'
}

@test "deploy changes nothing in a dry run, under a lock or with a bad name" {
  program examples/deploy/deploy 'mkdir build site; app -n build site 1; mkdir site/deploy.lock; app build site 1; app build site ../1; ls site'
  expect 0 "$(lines 'status 1' 'status 2' deploy.lock)" '+ mkdir*+ cp -R*+ ln -sfn*another deployment*expected ReleaseName*'
}
