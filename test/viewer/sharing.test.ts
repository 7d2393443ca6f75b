import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { historyCsv } from "../../src/exports/csv.ts";
import { describeInChromium } from "../support/needs.ts";
import { solveScene } from "../support/solver.ts";
import { BODY_COLOUR, colourGap, eventNumber, frameAt, Pixels, useBrowser, useSites } from "./support/browser.ts";
import { discInChannel, fall, linkTo } from "./support/scenes.ts";

const HOSTILE = `<img src=x onerror="console.error('ran')"></script>'$(exit 1)`;

describeInChromium("sharing and saving", () => {
  const visit = useBrowser();
  const { server, host } = useSites();

  async function open(link) {
    const page = await visit(server.url + link, { permissions: ["clipboard-read", "clipboard-write"] });
    await eventNumber(page, "done");
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const copy = async (name) => {
      await press(name);
      return page.evaluate("navigator.clipboard.readText()");
    };
    const save = async (name) => {
      const [download] = await Promise.all([page.waitForEvent("download"), press(name)]);
      return { name: download.suggestedFilename(), buffer: readFileSync(await download.path()), mimeType: "" };
    };
    return { page, press, copy, save };
  }

  it("opens a link in a new page with the same scene, view and time", async () => {
    const { page, press, copy } = await open(linkTo(fall));
    await page.getByLabel("Vorticity", { exact: true }).check();
    await page.getByLabel("Traction").check();
    await press("Zoom in");
    await page.getByLabel("Time", { exact: true }).fill("6000");
    const frame = await frameAt(page, 0.3);
    const picture = await Pixels.of(page.locator(".picture"));

    const other = await visit(await copy("Link"));
    await eventNumber(other, "done");
    expect(await frameAt(other, 0.3)).toEqual(frame);
    const again = await Pixels.of(other.locator(".picture"));
    expect([again.width, again.height]).toEqual([picture.width, picture.height]);
    for (let n = 1; n < 50; n++)
      expect(colourGap(again.at(n / 50, (n * 0.618) % 1), picture.at(n / 50, (n * 0.618) % 1))).toBeLessThan(3);
  });

  it("keeps a hostile title as text in the page, the embed code, the iframe, curl and a file's name", async () => {
    const scene = { ...discInChannel, title: HOSTILE, description: HOSTILE };
    const { force } = solveScene(scene).bodies[0];
    const { page, copy, save } = await open(linkTo(scene));
    await page.getByRole("heading", { name: HOSTILE }).waitFor();
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    expect((await save("Scene")).name).toBe("img-src-x-onerror-console-error-ran-script-exit-1.json");

    const { stdout } = await promisify(execFile)("sh", ["-c", `${await copy("curl")} --noproxy '*'`]);
    expect(JSON.parse(stdout).bodies[0].force).toEqual(force);
    const code = (await copy("Iframe")) + (await copy("Embed code"));
    const lesson = await visit(host.put(code), { calls: [server.url] });
    for (const frame of lesson.frames()) {
      expect((await eventNumber(frame, "done")).bodies[0].force).toEqual(force);
      await frame.getByRole("group", { name: HOSTILE }).waitFor();
      expect(await frame.locator("img").count()).toBe(0);
    }
  });

  it("explains a damaged or oversized link", async () => {
    const link = linkTo(fall);
    for (const name of ["", "embed.html"]) {
      const page = await visit(server.url + name + link.slice(0, -9));
      await page.getByRole("alert").filter({ hasText: "This link is damaged" }).waitFor();
      await page.evaluate(`location.hash = "${link}${"A".repeat(70_000)}"`);
      await page.getByRole("alert").filter({ hasText: "This link is too large" }).waitFor();
      await page.evaluate(`location.hash = "${link}"`);
      await eventNumber(page, "done");
    }
  });

  it("saves files that open again", async () => {
    const { page, save } = await open(linkTo(fall, {}, 0.25));
    const exact = solveScene(fall);
    const { bodies } = await frameAt(page, 0.25);
    /** The picture is as wide as the image, and the colour bar lies beneath it. */
    const heightIn = (pixels) => 1.5 - ((1 - pixels.find(BODY_COLOUR, 24).up) * pixels.height) / pixels.width;
    expect(heightIn(new Pixels((await save("PNG")).buffer))).toBeCloseTo(bodies[0].position[1], 2);
    expect((await save("CSV")).buffer.toString()).toBe(historyCsv(exact));

    const rows = (await save("Surface CSV")).buffer
      .toString()
      .trim()
      .split("\r\n")
      .map((row) => row.split(","));
    const [traction, length] = ["traction_y", "length"].map((name) => rows[0].indexOf(name));
    expect(rows.slice(1).reduce((sum, row) => sum + row[traction] * row[length], 0) / bodies[0].force[1]).toBeCloseTo(
      1,
      2,
    );

    await page.getByLabel("Playing speed").selectOption("4");
    const stills = async (kind, reader) => {
      const bytes = `Uint8Array.fromBase64("${(await save(kind)).buffer.toString("base64")}")`;
      const pngs = await page.evaluate(`(async (bytes) => {
        const still = (image, width, height) => {
          const canvas = Object.assign(document.createElement("canvas"), { width, height });
          canvas.getContext("2d").drawImage(image, 0, 0);
          image.close?.();
          return canvas.toDataURL().split(",")[1];
        };
        ${reader}
      })(${bytes})`);
      return pngs.map((png) => heightIn(new Pixels(Buffer.from(png, "base64"))));
    };
    const gif = await stills(
      "GIF",
      `
      const decoder = new ImageDecoder({ data: bytes, type: "image/gif" });
      await Promise.all([decoder.tracks.ready, decoder.completed]);
      const images = [0, decoder.tracks.selectedTrack.frameCount - 1].map((frameIndex) => decoder.decode({ frameIndex }));
      return (await Promise.all(images)).map(({ image }) => still(image, image.displayWidth, image.displayHeight));`,
    );
    const video = await stills(
      "WebM",
      `
      const video = Object.assign(document.createElement("video"), { src: URL.createObjectURL(new Blob([bytes])), muted: true });
      await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
      const first = still(video, video.videoWidth, video.videoHeight);
      video.currentTime = 1000;
      await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
      return [first, still(video, video.videoWidth, video.videoHeight)];`,
    );
    const ends = [1, exact.bodies[0].position[1]].map((height) => expect.closeTo(height, 1));
    expect({ gif, video }).toEqual({ gif: ends, video: ends });

    let opened = 1;
    for (const [kind, place] of [
      ["Recording", "Recording"],
      ["Scene", "Solved on the server"],
    ]) {
      await page.locator("#file").setInputFiles(await save(kind));
      expect((await eventNumber(page, "done", ++opened)).history).toEqual(JSON.parse(JSON.stringify(exact.history)));
      await page.locator(".place", { hasText: place }).waitFor();
    }
  });
});
