/** Streams and recordings are both a signature, then records: a tag, a length, the payload and a CRC-32. */

import { type Bytes, crc32, damaged, type Format, fromUtf8, toUtf8, viewOf } from "./bytes.ts";

/** The tag's four letters and the payload's length. */
export const RECORD_HEAD_BYTES = 8;
const CRC_BYTES = 4;

export interface DataRecord {
  readonly tag: string;
  readonly payload: Uint8Array;
}

export function encodeRecord(tag: string, payload: Uint8Array): Bytes {
  const end = RECORD_HEAD_BYTES + payload.length;
  const bytes = new Uint8Array(end + CRC_BYTES);
  bytes.set(toUtf8(tag));
  viewOf(bytes).setUint32(4, payload.length, true);
  bytes.set(payload, RECORD_HEAD_BYTES);
  viewOf(bytes).setUint32(end, crc32(bytes.subarray(0, end)), true);
  return bytes;
}

export const jsonRecord = (tag: string, value: object): Bytes => encodeRecord(tag, toUtf8(JSON.stringify(value)));

/** The whole length of the record that starts with these bytes. */
export const recordLength = (head: Uint8Array): number =>
  RECORD_HEAD_BYTES + viewOf(head).getUint32(4, true) + CRC_BYTES;

export function decodeRecord(bytes: Uint8Array, format: Format): DataRecord {
  const end = bytes.length - CRC_BYTES;
  if (crc32(bytes.subarray(0, end)) !== viewOf(bytes).getUint32(end, true))
    throw damaged(format, "a checksum is wrong");
  return { tag: fromUtf8(bytes.subarray(0, 4)), payload: bytes.subarray(RECORD_HEAD_BYTES, end) };
}
