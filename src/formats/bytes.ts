/** What the binary formats share: their first eight bytes, a checksum and base64. */

import { InputError } from "../errors.ts";
import { nativeZlib } from "./native-zlib.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Format {
  /** The key that errors name. */
  readonly name: string;
  /** Four ASCII letters. */
  readonly magic: string;
  readonly version: number;
}

/** The magic, then the version as a little-endian u32. */
export const SIGNATURE_BYTES = 8;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export const toUtf8 = (text: string): Bytes => encoder.encode(text);
export const fromUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes);
export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function signature({ magic, version }: Format): Bytes {
  const bytes = new Uint8Array(SIGNATURE_BYTES);
  bytes.set(toUtf8(magic));
  viewOf(bytes).setUint32(4, version, true);
  return bytes;
}

export const hasMagic = (bytes: Uint8Array, { magic }: Format): boolean => fromUtf8(bytes.subarray(0, 4)) === magic;

export function checkSignature(bytes: Uint8Array, format: Format): void {
  const { name } = format;
  if (bytes.length < SIGNATURE_BYTES || !hasMagic(bytes, format)) {
    throw InputError.at(name, `this is not a Cutwater ${name}. Pass it on exactly as Cutwater wrote it.`);
  }
  const version = viewOf(bytes).getUint32(4, true);
  if (version < 1 || version > format.version) {
    const known = `this Cutwater reads up to version ${format.version}`;
    throw InputError.at(name, `the ${name} has version ${version}, and ${known}. Update Cutwater.`);
  }
}

export function damaged({ name }: Format, sign: string): InputError {
  return InputError.at(name, `the ${name} is damaged (${sign}). Use a whole, unchanged copy, or run the scene again.`);
}

export function parseJsonObject(bytes: Uint8Array, format: Format): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(fromUtf8(bytes));
    if (isObject(value)) return value;
  } catch {
    // Reported below, like any other value that is not an object.
  }
  throw damaged(format, "a part of it is not a JSON object");
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function concat(parts: readonly Uint8Array[]): Bytes {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

let crcTables: Int32Array | undefined;

function makeCrcTables(): Int32Array {
  const tables = new Int32Array(1024);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    tables[byte] = crc;
  }
  for (let i = 256; i < 1024; i++) tables[i] = tables[tables[i - 256] & 255] ^ (tables[i - 256] >>> 8);
  return tables;
}

/** The CRC-32 of zlib, which pako does not export. It takes four bytes a turn, as a state is a megabyte long. */
export function crc32(bytes: Uint8Array): number {
  if (nativeZlib?.crc32) return nativeZlib.crc32(bytes);
  crcTables ??= makeCrcTables();
  const tables = crcTables;
  const view = viewOf(bytes);
  const words = bytes.length - (bytes.length % 4);
  let crc = -1;
  for (let i = 0; i < words; i += 4) {
    crc ^= view.getInt32(i, true);
    crc =
      tables[768 + (crc & 255)] ^
      tables[512 + ((crc >>> 8) & 255)] ^
      tables[256 + ((crc >>> 16) & 255)] ^
      tables[crc >>> 24];
  }
  for (let i = words; i < bytes.length; i++) crc = tables[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The native base64 of each host: `Uint8Array` methods in workerd and recent browsers, `Buffer` in Node. */
interface Host {
  Uint8Array: { fromBase64?(text: string): Bytes; prototype: { toBase64?(): string } };
  Buffer?: {
    from(buffer: ArrayBufferLike, offset: number, length: number): { toString(encoding: "base64"): string };
    from(text: string, encoding: "base64"): Bytes;
  };
}
const host = globalThis as unknown as Host;

export function toBase64(bytes: Uint8Array): string {
  const native = host.Uint8Array.prototype.toBase64;
  if (native) return native.call(bytes);
  if (host.Buffer) return host.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}

/** Text that is not base64 gives bytes that fail the signature or the checksum of every format. */
export function fromBase64(text: string): Bytes {
  try {
    if (host.Uint8Array.fromBase64) return host.Uint8Array.fromBase64(text);
    if (host.Buffer) return host.Buffer.from(text, "base64");
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return new Uint8Array(0);
  }
}
