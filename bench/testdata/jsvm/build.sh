#!/bin/sh
# Leaves ./harness. The parsers need no building.
set -eu

cat >harness <<'SH'
#!/bin/sh
exec node "$(dirname "$0")/harness.mjs" "$@"
SH
chmod +x harness
