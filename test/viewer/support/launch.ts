import type { Browser } from "playwright-core";
import { launchChromium } from "../../support/chromium.ts";

/** WebGL2 stays on, in software. Compositing the page on that software GPU too would be ten times slower. */
export const launch = (): Promise<Browser> => launchChromium(["--disable-gpu"]);
