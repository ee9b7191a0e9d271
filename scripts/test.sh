#!/usr/bin/env bash
# What `npm test` runs. Arguments go to vitest.
set -euo pipefail
cd "$(dirname "$0")/.."

bash scripts/ensure-tools.sh
node scripts/build.js --types
# The runtime, the programs that use it and the project's own scripts obey the strict preset.
node dist/cli.cjs --no-cache --max-warnings 0 . examples/deploy examples/pantry fixtures/runtime-app
bats test/runtime
node_modules/.bin/vitest run "$@"
