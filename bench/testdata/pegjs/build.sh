#!/bin/sh
# Builds every grammar in this folder, and leaves ./harness.
#
#   build.sh [peggy|pegjs]
#
# The generator is Peggy unless named. It is found as Node.js finds packages,
# NODE_PATH included, or else on PATH.
set -eu

tool=${1:-peggy}
if manifest=$(node -p "require.resolve('$tool/package.json')" 2>/dev/null); then
  PATH=$(dirname "$manifest")/../.bin:$PATH
fi
for grammar in *.pegjs; do
  "$tool" -o "${grammar%.pegjs}.js" "$grammar"
done
cp harness.js harness
chmod +x harness
