#!/bin/sh
# Leaves ./harness, which is that of js, and a module for it to import for each .nzb file.
set -eu

for bytecode in *.nzb; do
  cat >"${bytecode%.nzb}.mjs" <<JS
import fs from "node:fs";
import { load } from "./nezvm.mjs";
export const { parse } = load(fs.readFileSync(new URL("$bytecode", import.meta.url)));
JS
done
cp "$CHECKOUT/bench/testdata/js/harness.mjs" .
sh "$CHECKOUT/bench/testdata/js/build.sh"
