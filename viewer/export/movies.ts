import { applyPalette, GIFEncoder, quantize } from "gifenc";
import type { Film } from "./film.ts";

type Progress = (share: number) => void;

const wait = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

const GIF_FRAMES_PER_SECOND = 12.5;
const GIF_SECONDS = 8;
const VIDEO_FRAMES_PER_SECOND = 25;
const VIDEO_SECONDS = 20;

/** One palette serves all frames, so colours do not shimmer, and pixels that stay the same are left transparent. */
export async function encodeGif(film: Film, progress: Progress): Promise<Blob> {
  const pixels = (): Uint8ClampedArray => film.context.getImageData(0, 0, film.canvas.width, film.canvas.height).data;
  const samples: Uint8ClampedArray[] = [];
  for (const _ of film.frames(4 / GIF_SECONDS, GIF_SECONDS)) samples.push(pixels());
  const palette = quantize(new Uint8ClampedArray(await new Blob(samples as BlobPart[]).arrayBuffer()), 255);
  const unchanged = palette.length;

  const gif = GIFEncoder();
  let previous: Uint8Array | undefined;
  for (const share of film.frames(GIF_FRAMES_PER_SECOND, GIF_SECONDS)) {
    const indices = applyPalette(pixels(), palette);
    const changes = indices.map((index, at) => (index === previous?.[at] ? unchanged : index));
    gif.writeFrame(changes, film.canvas.width, film.canvas.height, {
      palette: previous ? undefined : [...palette, [0, 0, 0]],
      delay: 1000 / GIF_FRAMES_PER_SECOND,
      transparent: previous !== undefined,
      transparentIndex: unchanged,
      dispose: 1,
    });
    previous = indices;
    progress(share);
    await wait(0);
  }
  gif.finish();
  return new Blob([gif.bytes()], { type: "image/gif" });
}

export async function encodeWebm(film: Film, progress: Progress): Promise<Blob> {
  const type = "video/webm";
  if (!globalThis.MediaRecorder?.isTypeSupported(type)) throw new Error("This browser cannot make WebM. Save a GIF.");
  const stream = film.canvas.captureStream();
  const recorder = new MediaRecorder(stream, { mimeType: type, videoBitsPerSecond: 6e6 });
  const recorded = new Promise<Blob>((resolve) => {
    recorder.ondataavailable = ({ data }) => resolve(new Blob([data], { type }));
  });
  try {
    // The recorder goes by the clock, so it rests while a frame is drawn, however long that takes.
    for (const share of film.frames(VIDEO_FRAMES_PER_SECOND, VIDEO_SECONDS)) {
      if (recorder.state === "inactive") recorder.start();
      else recorder.resume();
      await wait(1000 / VIDEO_FRAMES_PER_SECOND);
      recorder.pause();
      progress(share);
    }
  } finally {
    recorder.stop();
    for (const track of stream.getTracks()) track.stop();
  }
  return recorded;
}
