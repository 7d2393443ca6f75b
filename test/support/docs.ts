import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../src/node/paths.ts";

/** The fenced blocks in one language, from a Markdown file given by its path in the project. */
export function codeBlocks(page: string, language: string): string[] {
  const text = readFileSync(join(packageRoot, page), "utf8");
  return [...text.matchAll(/^```(\w*)\r?\n(.*?)^```/gms)]
    .filter(([, tag]) => tag === language)
    .map(([, , code]) => code);
}
