#!/bin/sh
# Makes ./harness, which runs harness.py. All parsers share one interpreter: the first that has Lark, if any has.
set -eu
python=${NEZTRANS_PYTHON:-python3}
if [ -z "${NEZTRANS_PYTHON:-}" ] && ! python3 -c 'import lark' 2>/dev/null && /usr/bin/python3 -c 'import lark' 2>/dev/null; then
	python=/usr/bin/python3
fi
"$python" -m compileall -q .
cat >harness <<SCRIPT
#!/bin/sh
exec "$python" "\$(dirname "\$0")/harness.py" "\$@"
SCRIPT
chmod +x harness
