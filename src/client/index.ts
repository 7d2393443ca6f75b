/** `cutwater/client`: runs a scene on a server. It holds neither the solver nor the scene schema. */

export type {
  ChunkEnd,
  ChunkEvent,
  ChunkFrame,
  ChunkRequest,
  ChunkStep,
  FrameOptions,
  Transport,
} from "../chunk/protocol.ts";
export { type Failure, InputError, type InputIssue, SolveError } from "../errors.ts";
export { decodeFrame } from "../formats/decode-frame.ts";
export type { DecodedFrame, Field } from "../formats/frame-layout.ts";
export { decodeRecording, encodeRecording, type Recording } from "../formats/recording.ts";
export type { Result } from "../solver/result.ts";
export { ServiceError } from "./errors.ts";
export { type HttpOptions, httpTransport } from "./http-transport.ts";
export type { Checkpoint, Progress, RunOptions } from "./options.ts";
export { type Run, type RunFrame, run } from "./run.ts";
