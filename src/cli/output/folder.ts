import {
  appendFileSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import type { Checkpoint } from "../../client/options.ts";
import { historyCsv, surfaceCsv } from "../../exports/csv.ts";
import { frameToPng } from "../../exports/png/index.ts";
import { frameToVtu, seriesToPvd } from "../../exports/vtu.ts";
import {
  decodeFrame,
  decodeRecording,
  encodeFrame,
  FIELDS,
  recordingFrame,
  recordingResult,
  recordingStart,
} from "../../formats/index.ts";
import type { CheckedScene } from "../../node/scene-file/index.ts";
import type { Frame } from "../../solver/frame.ts";
import type { Result } from "../../solver/result.ts";
import { formatJson } from "../format-json.ts";
import { CHECKPOINT_VERSION, type SavedRun, type Spacing } from "./checkpoint.ts";
import { CHECKPOINT, FILES, FRAMES_FOLDER, frameFile, GROWING_RECORDING, presentFiles, WORK_FOLDER } from "./layout.ts";

/** Enough for the viewer to draw a smooth vorticity. */
const RECORDING_BITS = 14;

/** Spreadsheets take a file for a local code page unless it starts with this mark, which plain ASCII can do without. */
const marked = (csv: string): string => (/[^\0-\x7f]/.test(csv) ? `\ufeff${csv}` : csv);

/**
 * Writes a run's files so that the process can die at any moment: each file appears whole, by a rename, and the
 * checkpoint counts only what is already there.
 */
export class OutputFolder {
  readonly path: string;
  readonly given: CheckedScene;
  readonly spacing: Spacing;
  /** Where `--resume` takes the run up. */
  readonly saved?: SavedRun;
  /** The result, if `--resume` found the run complete. */
  readonly finished?: Result;
  readonly #frames: { step: number; time: number }[];
  #recordingBytes: number;
  #lastFrame?: Uint8Array;
  #begun = false;

  constructor(path: string, given: CheckedScene, start: { spacing: Spacing; saved?: SavedRun; finished?: Result }) {
    this.path = path;
    this.given = given;
    this.spacing = start.spacing;
    this.saved = start.saved;
    this.finished = start.finished;
    this.#frames = [...(start.saved?.frames ?? [])];
    this.#recordingBytes = start.saved?.recordingBytes ?? 0;
  }

  get resumed(): boolean {
    return this.finished !== undefined || this.saved?.state !== undefined;
  }

  addFrame(step: number, frame: Frame): void {
    this.#begin();
    this.#write(frameFile(step), frameToVtu(frame));
    this.#frames.push({ step, time: frame.time });
    this.#lastFrame = encodeFrame(frame, { fields: FIELDS, bits: RECORDING_BITS });
    this.#record(recordingFrame(this.#lastFrame));
  }

  /** Saves the point to resume from, and brings the files that show a run's course up to it. */
  save({ state, result }: Checkpoint & { result: Result }): void {
    this.#begin();
    this.#writeCheckpoint({ state, result });
    this.#writeCourse(result);
  }

  /** The result comes last, so that it vouches for the rest. A failed run keeps its checkpoint, to be tried again. */
  finish(result: Result): void {
    this.#begin();
    const { model } = this.given;
    if (model.time || !result.failure) {
      this.#writeCourse(result);
      this.#write(FILES.surface, marked(surfaceCsv(result, model.title)));
    }
    if (this.#lastFrame) this.#write(FILES.picture, frameToPng(decodeFrame(this.#lastFrame) as Frame, model));
    this.#record(recordingResult(result));
    this.#publish(FILES.recording, (draft) => copyFileSync(this.#at(GROWING_RECORDING), draft));
    this.#write(FILES.result, `${JSON.stringify(result)}\n`);
    if (result.failure) return;
    rmSync(this.#at(CHECKPOINT));
    rmSync(this.#at(WORK_FOLDER), { recursive: true });
  }

  writeCheck(study: object): void {
    const made = mkdirSync(this.#at(WORK_FOLDER), { recursive: true });
    this.#write(FILES.check, formatJson(study));
    if (made) rmSync(this.#at(WORK_FOLDER), { recursive: true });
  }

  /** Put off until the solver has given something, so that a scene or a server that is refused costs no earlier run. */
  #begin(): void {
    if (this.#begun) return;
    this.#begun = true;
    const kept = this.#frames.map(({ step }) => frameFile(step));
    if (this.saved) kept.push(CHECKPOINT, FILES.scene, FILES.history, FILES.series);
    for (const name of new Set(presentFiles(this.path))) if (!kept.includes(name)) rmSync(this.#at(name));
    for (const name of [WORK_FOLDER, FRAMES_FOLDER]) mkdirSync(this.#at(name), { recursive: true });

    if (this.saved?.state === undefined) {
      writeFileSync(this.#at(GROWING_RECORDING), "");
      this.#recordingBytes = 0;
      this.#writeCheckpoint({});
      this.#record(recordingStart(this.given.scene));
    } else {
      truncateSync(this.#at(GROWING_RECORDING), this.#recordingBytes);
      this.#lastFrame = decodeRecording(readFileSync(this.#at(GROWING_RECORDING))).frames.at(-1);
    }
    this.#write(FILES.scene, formatJson(this.given.scene));
  }

  #writeCheckpoint(checkpoint: Checkpoint): void {
    const saved: SavedRun = {
      version: CHECKPOINT_VERSION,
      scene: this.given.scene,
      spacing: this.spacing,
      frames: this.#frames,
      recordingBytes: this.#recordingBytes,
      ...checkpoint,
    };
    this.#write(CHECKPOINT, JSON.stringify(saved));
  }

  #writeCourse(result: Result): void {
    this.#write(FILES.history, marked(historyCsv(result, this.given.model.title)));
    this.#write(FILES.series, seriesToPvd(this.#frames.map(({ step, time }) => ({ time, file: frameFile(step) }))));
  }

  #record(bytes: Uint8Array): void {
    appendFileSync(this.#at(GROWING_RECORDING), bytes);
    this.#recordingBytes += bytes.length;
  }

  #write(name: string, content: string | Uint8Array): void {
    this.#publish(name, (draft) => writeFileSync(draft, content));
  }

  #publish(name: string, fill: (draft: string) => void): void {
    const draft = join(this.path, WORK_FOLDER, `${process.pid}.part`);
    fill(draft);
    renameSync(draft, this.#at(name));
  }

  #at(name: string): string {
    return join(this.path, name);
  }
}
