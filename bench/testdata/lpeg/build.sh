#!/bin/sh
# Lua needs no build. The harness runs on the interpreter that NEZ_LUA names.
set -eu
cat > harness <<'END'
#!/bin/sh
exec "${NEZ_LUA:-lua5.4}" "$(dirname "$0")/harness.lua" "$@"
END
chmod +x harness
