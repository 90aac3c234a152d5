// PATH "p1" = PIN U1/A + ; PIN U1/Z - ; END ;
import type { Entry, Point } from "./entry.js";
import type { Tokens } from "./tokens.js";

export function readTessentPath(tokens: Tokens): Entry {
  tokens.expect("PATH");
  const { text: name, line } = tokens.name();
  tokens.expect("=");
  const points: Point[] = [];
  let hasConditions = false;
  while (!tokens.accept("END")) {
    if (tokens.accept("PIN")) {
      const pin = tokens.name();
      // Reading a sign as a direction could drop a fault that was meant, so both directions are taken.
      if (!tokens.accept("+")) tokens.accept("-");
      tokens.expect(";");
      points.push({ name: pin.text, line: pin.line });
    } else if (tokens.accept("CONDITION")) {
      hasConditions = true;
      tokens.skipStatement();
    } else if (["CYCLE", "SLACK"].some((field) => tokens.accept(field))) tokens.skipStatement();
    else tokens.unexpected(tokens.next(), '"PIN" or "END"');
  }
  tokens.accept(";");
  return { name, line, points, hasConditions };
}
