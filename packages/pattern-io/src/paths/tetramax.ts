// $path { $name p1; $transition { A ^; U1/Z v; Y v; } $condition { B 11; } }
import type { Entry, Point } from "./entry.js";
import type { Tokens } from "./tokens.js";

/** `=` and `!` give a direction relative to the point before: the same, or the other. */
function readTransition(tokens: Tokens, points: Point[]): void {
  while (!tokens.accept("}")) {
    const { text: name, line } = tokens.name();
    const before = points.at(-1)?.rising;
    let rising: boolean | undefined;
    if (tokens.accept("^")) rising = true;
    else if (tokens.accept("v")) rising = false;
    else if (tokens.accept("=")) rising = before;
    else if (tokens.accept("!")) rising = before === undefined ? undefined : !before;
    if (!tokens.accept(";")) tokens.unexpected(tokens.next(), '"^", "v" or ";"');
    points.push({ name, line, rising });
  }
}

export function readTetramaxPath(tokens: Tokens, ordinal: number): Entry {
  const line = tokens.peek()?.line ?? 1;
  tokens.expect("$path");
  tokens.expect("{");
  const points: Point[] = [];
  let [name, hasConditions] = [String(ordinal), false];
  while (!tokens.accept("}")) {
    if (tokens.accept("$transition")) {
      if (points.length > 0) tokens.fail("the path has a second $transition", "Give each a $path of its own");
      tokens.expect("{");
      readTransition(tokens, points);
    } else if (tokens.accept("$condition")) {
      tokens.expect("{");
      for (; !tokens.accept("}"); hasConditions = true) tokens.skipStatement();
    } else {
      // The other fields, such as $cycle, $slack and $launch, describe a timing run.
      const field = tokens.next();
      if (!field.text.startsWith("$") || field.text === "$path") tokens.unexpected(field, 'a field or "}"');
      if (field.text === "$name") name = tokens.name().text;
      tokens.skipStatement();
    }
  }
  return { name, line, points, hasConditions };
}
