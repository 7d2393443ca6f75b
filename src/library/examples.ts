import { InputError } from "../errors.ts";
import { type Example, examples, findExample } from "../examples/index.ts";
import { quote, suggest } from "../scene/wording.ts";

export const exampleNames: readonly string[] = examples.map(({ name }) => name);

/** Throws an `InputError` that starts with `lack` and suggests the nearest name. */
export function getExample(name: string, lack = `There is no example ${quote(name)}.`): Example {
  const example = findExample(name);
  if (!example) throw InputError.at("", `${lack} ${suggest(name, exampleNames)}`);
  return example;
}
