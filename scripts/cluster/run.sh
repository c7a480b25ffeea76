#!/usr/bin/env bash
# Runs spec/integration/cluster on two executor processes, or on the server at TEST_SPARK_REMOTE. Arguments go to mocha.
set -euo pipefail
cd "$(dirname "$0")/../.."
exec node scripts/cluster/with-server.js "local-cluster[2,1,1024]" \
  node_modules/.bin/mocha --reporter spec --timeout 600000 --exit "spec/integration/cluster/**/*.cluster.ts" "$@"
