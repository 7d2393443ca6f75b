/**
 * The build puts this in place of deck.gl's gesture and file-loading libraries and a WebGPU shader. The viewer gives
 * deck.gl neither events nor addresses, and these are 25 kB of a download that is kept under 450.
 */

class Inert {
  on(): void {}
  watch(): void {}
  destroy(): void {}
}

export { Inert as DoubleClickDrag, Inert as EventManager, Inert as Pan, Inert as Pinch, Inert as Tap };

export const fp64arithmeticWGSL = "";

export const ImageLoader = {};

export function registerLoaders(): void {}

export function load(): never {
  throw new Error("The viewer's layers take arrays, not addresses.");
}
