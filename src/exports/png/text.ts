import type { Colour, Picture } from "./picture.ts";

/** Just what the labels need, which spares the package a font renderer: seven rows of five pixels, in base 32. */
const GLYPHS: Readonly<Record<string, string>> = {
  0: "ehhhhhe",
  1: "4c4444e",
  2: "eh1248v",
  3: "u11e11u",
  4: "26aiv22",
  5: "vgu11he",
  6: "68guhhe",
  7: "v124888",
  8: "ehhehhe",
  9: "ehhf12c",
  ".": "00000cc",
  "-": "000e000",
  "+": "044v440",
  "=": "00v0v00",
  d: "11fhhhf",
  e: "00ehvge",
  p: "00uhugg",
  s: "00fge1u",
  t: "88s8896",
};

const SCALE = 2;
const INK: Colour = [40, 44, 52];
export const LETTER_WIDTH = 6 * SCALE;
export const LETTER_HEIGHT = 7 * SCALE;

export function drawText(picture: Picture, text: string, left: number, top: number): void {
  [...text].forEach((letter, index) => {
    for (let y = 0; y < LETTER_HEIGHT; y++) {
      const row = Number.parseInt(GLYPHS[letter]?.[Math.floor(y / SCALE)] ?? "0", 32);
      for (let x = 0; x < 5 * SCALE; x++) {
        if (row & (16 >> Math.floor(x / SCALE))) picture.paint(left + index * LETTER_WIDTH + x, top + y, INK);
      }
    }
  });
}
