#!/bin/sh
# Leaves ./harness, which finds acorn through NODE_PATH.
set -eu
cp harness.js harness
chmod +x harness
