/** Frames and recordings. Neither needs the solver or the scene schema. */

export { decodeFrame, frameTime } from "./decode-frame.ts";
export { encodeFrame } from "./encode-frame.ts";
export { type DecodedFrame, FIELDS, type Field, type FrameEncoding } from "./frame-layout.ts";
export {
  decodeRecording,
  encodeRecording,
  isRecording,
  RECORDING_EXTENSION,
  type Recording,
  recordingFrame,
  recordingResult,
  recordingStart,
} from "./recording.ts";
