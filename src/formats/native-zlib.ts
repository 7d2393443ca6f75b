interface NativeZlib {
  deflateSync(bytes: Uint8Array, options: { strategy: number }): Uint8Array<ArrayBuffer>;
  crc32?(bytes: Uint8Array): number;
}

interface Host {
  process?: { getBuiltinModule?(name: "node:zlib"): NativeZlib | undefined };
}

/** Node has it, and so has a Worker with the flag `nodejs_compat`. It is asked for, not imported, so that browsers load. */
export const nativeZlib: NativeZlib | undefined = (globalThis as Host).process?.getBuiltinModule?.("node:zlib");
