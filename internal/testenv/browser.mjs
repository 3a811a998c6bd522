// The browser of the tests that testenv.Browser runs.

import { chromium } from "playwright-core";

/** Starts headless Chromium, without the connections that it makes on its own. */
export function launch() {
  return chromium.launch({
    executablePath: process.env.NEZ_CHROMIUM,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
