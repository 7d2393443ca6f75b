import { applyPalette, GIFEncoder, quantize } from "gifenc";
import { ArrayBufferTarget, Muxer } from "webm-muxer";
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

/** `MediaRecorder` goes by the clock and drops frames on a busy machine, so each frame is encoded with its own time. */
export async function encodeWebm(film: Film, progress: Progress): Promise<Blob> {
  if (!globalThis.VideoEncoder)
    throw new Error("This browser cannot make WebM here: it needs WebCodecs and HTTPS. Save a GIF.");
  const target = new ArrayBufferTarget();
  const duration = 1e6 / VIDEO_FRAMES_PER_SECOND;
  let muxer: Muxer<ArrayBufferTarget> | undefined;
  let fault: Error | undefined;
  const encoder = new VideoEncoder({
    output: (chunk, metadata) => muxer?.addVideoChunk(chunk, metadata),
    error: (error) => (fault = error),
  });
  try {
    let index = 0;
    for (const share of film.frames(VIDEO_FRAMES_PER_SECOND, VIDEO_SECONDS)) {
      // Encoders want even sizes.
      const [width, height] = [film.canvas.width & ~1, film.canvas.height & ~1];
      if (!muxer) {
        muxer = new Muxer({ target, video: { codec: "V_VP8", width, height, frameRate: VIDEO_FRAMES_PER_SECOND } });
        encoder.configure({ codec: "vp8", width, height, bitrate: 6e6, framerate: VIDEO_FRAMES_PER_SECOND });
      }
      const frame = new VideoFrame(film.canvas, {
        timestamp: index * duration,
        duration,
        visibleRect: { width, height },
      });
      encoder.encode(frame, { keyFrame: index++ % (2 * VIDEO_FRAMES_PER_SECOND) === 0 });
      frame.close();
      progress(share);
      do await wait(0);
      while (!fault && encoder.encodeQueueSize > 4);
      if (fault) throw new Error(`The browser could not encode WebM (${fault.message}). Save a GIF.`);
    }
    await encoder.flush();
  } finally {
    if (encoder.state !== "closed") encoder.close();
  }
  muxer?.finalize();
  return new Blob([target.buffer], { type: "video/webm" });
}
