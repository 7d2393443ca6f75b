/**
 * Makes the gallery's thumbnails and the README's animation with the built viewer. Build again afterwards.
 * Usage: npm run media [-- EXAMPLE ...]
 */

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { examples } from "../../src/examples/index.ts";
import { packageRoot } from "../../src/node/index.ts";
import { compileScene, parseScene, type SceneInput } from "../../src/scene/index.ts";
import { launch } from "../../test/viewer/support/launch.ts";
import { startHost, startStaticHost } from "../../test/viewer/support/sites.ts";
import { exampleView } from "../page/example-views.ts";
import { recordingOf, sketchOf } from "./recordings.ts";

/** All the thumbnails together must stay a small part of the download. */
const [WIDTH, HEIGHT, QUALITY] = [256, 144, 60];
/** The share of a run at which its picture is taken, where that is not the middle. */
const MOMENTS: Record<string, number | undefined> = { pile: 1, "vortex-street": 1, "vortex-induced-vibration": 1 };

const [site, host, browser] = await Promise.all([startStaticHost(""), startHost(), launch()]);

/** Resolves once the element or the page's player has loaded all that `load` gives it. */
async function loaded(page: Page, load: () => Promise<unknown>): Promise<void> {
  await page.evaluate("globalThis.done = false; addEventListener('done', () => (done = true), true)");
  await load();
  await page.waitForFunction("done", undefined, { timeout: 0 });
}

async function thumbnail(name: string, scene: SceneInput): Promise<void> {
  const { size, time } = compileScene(parseScene(scene));
  const { field, show } = exampleView(name);
  const stretch = size[0] / size[1] / (WIDTH / HEIGHT);
  const query = new URLSearchParams({
    example: "",
    controls: "none",
    field,
    show: show.filter((overlay) => overlay === "trail").join(),
    zoom: String(1.01 * Math.max(stretch, 1 / stretch)),
  });
  const src = host.put(await recordingOf(name, sketchOf(scene)), name);
  const page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT } });
  await page.goto(`${site.url}embed.html?${query}`);
  const view = "document.querySelector('cutwater-view')";
  await loaded(page, () => page.evaluate(`${view}.setAttribute("src", "${src}")`));
  await page.evaluate(`${view}.seek(${(MOMENTS[name] ?? 0.5) * (time?.end ?? 0)})`);
  await page.addStyleTag({ content: "cutwater-view { --cutwater-color-scheme: dark }" });
  await page.locator(".warnings").evaluate((warnings) => warnings.remove());
  await page.waitForTimeout(1000);
  const session = await page.context().newCDPSession(page);
  const { data } = await session.send("Page.captureScreenshot", { format: "webp", quality: QUALITY });
  writeFileSync(join(packageRoot, "viewer/thumbnails", `${name}.webp`), Buffer.from(data, "base64"));
  await page.close();
}

async function animation(name: string, scene: SceneInput): Promise<void> {
  const buffer = Buffer.from(await recordingOf(name, scene));
  const page = await browser.newPage({ reducedMotion: "reduce" });
  page.setDefaultTimeout(600_000);
  await page.goto(`${site.url}?example=`);
  await loaded(page, () => page.setInputFiles("#file", { name, mimeType: "", buffer }));
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "GIF" }).click(),
  ]);
  mkdirSync(join(packageRoot, "docs/media"), { recursive: true });
  await download.saveAs(join(packageRoot, "docs/media", `${name}.gif`));
  await page.close();
}

try {
  const wanted = process.argv.slice(2);
  for (const { name, scene } of examples) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    console.error(name);
    await thumbnail(name, scene as SceneInput);
    if (name === "falling-ellipse") await animation(name, scene as SceneInput);
  }
} finally {
  await Promise.all([browser.close(), site.stop(), host.stop()]);
}
