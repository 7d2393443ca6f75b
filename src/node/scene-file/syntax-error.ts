import { InputError } from "../../errors.ts";

const EXCERPT = 72;

/** Names the line and column of an offset in `text`, whose lines end in "\n", and points at it in an excerpt. */
export function syntaxError(name: string, text: string, offset: number, message: string): InputError {
  const before = text.slice(0, offset).split("\n");
  const column = before[before.length - 1].length;
  const from = Math.max(0, column - EXCERPT / 2);
  const [line] = text.slice(offset - column + from, offset - column + from + EXCERPT).split("\n");
  const excerpt = line.trim() ? `\n  ${line.replace(/\p{Cc}/gu, " ")}\n  ${" ".repeat(column - from)}^` : "";
  return InputError.at("", `${name}, line ${before.length}, column ${column + 1}: ${message}${excerpt}`);
}
