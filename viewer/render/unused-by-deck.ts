/**
 * The build puts this in place of deck.gl's gesture and file-loading libraries. The viewer gives deck.gl neither
 * events nor addresses, and they are a twentieth of all that a page downloads.
 */

class Inert {
  on(): void {}
  watch(): void {}
  destroy(): void {}
}

export { Inert as DoubleClickDrag, Inert as EventManager, Inert as Pan, Inert as Pinch, Inert as Tap };

export const ImageLoader = {};

export function registerLoaders(): void {}

export function load(): never {
  throw new Error("The viewer's layers take arrays, not addresses.");
}
