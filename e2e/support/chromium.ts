import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { describeWith, findProgram } from './programs.js';

const executablePath =
  process.env.CHROMIUM_PATH ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

/** Tests that share one Chromium, which `browser()` gives once they run. */
export function describeInChromium(title: string, tests: (browser: () => Browser) => void) {
  describeWith(executablePath, 'Chromium', title, () => {
    let browser: Browser;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args: ['--disable-quic', '--disable-gpu'] });
    });
    tests(() => browser);
    // After-hooks run in reverse, so the browser's connections end before the tests close their servers.
    afterAll(() => browser?.close());
  });
}
