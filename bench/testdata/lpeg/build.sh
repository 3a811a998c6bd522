#!/bin/sh
# Lua needs no build. The harness runs on the interpreter that NEZTRANS_LUA names.
set -eu
cat > harness <<'END'
#!/bin/sh
exec "${NEZTRANS_LUA:-lua5.4}" "$(dirname "$0")/harness.lua" "$@"
END
chmod +x harness
