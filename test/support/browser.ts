import { existsSync } from 'node:fs';
import path from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { describe, it } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const MISSING = 'Chromium was not found on PATH';

const executablePath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => NAMES.map((name) => path.join(folder, name)))
  .find((file) => existsSync(file));

/** A group of tests that need Chromium. Without it they are skipped, or fail when REQUIRE_BROWSER is set. */
export function describeInBrowser(name: string, tests: () => void) {
  if (executablePath) {
    describe(name, tests);
  } else if (process.env.REQUIRE_BROWSER) {
    it(name, () => {
      throw new Error(`${MISSING}, and REQUIRE_BROWSER is set`);
    });
  } else {
    process.stderr.write(`Skipping "${name}": ${MISSING}.\n`);
    describe.skip(name, tests);
  }
}

/** Playwright turns the back/forward cache off unless it is asked for. */
export function launchBrowser({ backForwardCache = false } = {}): Promise<Browser> {
  if (!executablePath) throw new Error(MISSING);
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic'],
    ignoreDefaultArgs: backForwardCache ? ['--disable-back-forward-cache'] : [],
  });
}
