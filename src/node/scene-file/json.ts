import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { quote } from "../../scene/wording.ts";
import { syntaxError } from "./syntax-error.ts";

const NUMBER = "this is not a JSON number. Write it like 0.5 or 1e-3.";
const ESCAPE = 'this backslash starts no escape. Write "\\\\" for a backslash, or "/" in a path.';

const MESSAGES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol:
    'this is not JSON. Put keys and text in straight double quotes ("), and write numbers like 0.5 or 1e-3.',
  InvalidNumberFormat: NUMBER,
  UnexpectedEndOfNumber: NUMBER,
  PropertyNameExpected: "expected a key in double quotes. A decimal number takes a point, not a comma.",
  ValueExpected: "expected a value.",
  ColonExpected: "expected a colon after the key.",
  CommaExpected: "expected a comma before this.",
  CloseBraceExpected: 'expected a closing "}".',
  CloseBracketExpected: 'expected a closing "]".',
  EndOfFileExpected: "this comes after the end of the scene. Check the brackets above it.",
  UnexpectedEndOfComment: 'this comment has no closing "*/".',
  UnexpectedEndOfString: 'this text has no closing quote on its line. Write "\\n" for a line break.',
  InvalidUnicode: ESCAPE,
  InvalidEscapeCharacter: ESCAPE,
  InvalidCharacter: 'this text holds a control character. Write "\\t" for a tab.',
};

/** JSON lets the later of two equal keys win, which would hide a mistake. */
function repeatedKey({ type, children = [] }: Node): Node | undefined {
  const seen = new Set<unknown>();
  for (const child of children) {
    const key = type === "object" ? child.children?.[0] : undefined;
    if (key && seen.has(key.value)) return key;
    if (key) seen.add(key.value);
    const deeper = repeatedKey(child);
    if (deeper) return deeper;
  }
  return undefined;
}

/** JSON with comments and trailing commas. */
export function parseJson(text: string, name: string): unknown {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0 || !tree) {
    const [{ error, offset }] = errors;
    throw syntaxError(name, text, offset, MESSAGES[printParseErrorCode(error)] ?? "this is not JSON.");
  }
  const key = repeatedKey(tree);
  if (key) throw syntaxError(name, text, key.offset, `the key ${quote(key.value)} is given twice. Keep one.`);
  return getNodeValue(tree);
}
