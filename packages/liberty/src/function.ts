import { combine, constant, type Formula, not } from "@atspeed/design/logic";
import { LIMITS, quote } from "@atspeed/text";

/** Reads a Liberty function. Inversion binds tightest, then `^`, then AND (`&`, `*` or a blank), then OR (`|` or `+`). */
export function readFunction(
  text: string,
  named: (name: string) => Formula,
  fail: (problem: string) => Error,
): Formula {
  const tokens = text.replace(/\\?"/g, "").match(/[^\s!'^&*|+()]+|&&?|\|\|?|\S/g) ?? [];
  let at = 0;
  const accept = (...symbols: string[]): boolean => symbols.includes(tokens[at]) && ++at > 0;
  const startsOperand = (): boolean => at < tokens.length && !/^['^&*|+)]/.test(tokens[at]);
  const malformed = (): Error => fail(`the function ${quote(text)} is malformed`);

  function operand(depth: number): Formula {
    if (depth > LIMITS.nesting)
      throw fail(`a function is nested more than ${LIMITS.nesting} deep, which is the limit`);
    if (!startsOperand()) throw malformed();
    const token = tokens[at++];
    if (token === "!") return not(operand(depth + 1));
    let result =
      token === "("
        ? sum(depth + 1)
        : token === "0" || token === "1"
          ? constant(Number(token))
          : named(token);
    if (token === "(" && !accept(")")) throw malformed();
    while (accept("'")) result = not(result);
    return result;
  }

  function sum(depth: number): Formula {
    const list = (read: () => Formula, continues: () => boolean): Formula[] => {
      const items = [read()];
      while (continues()) items.push(read());
      return items;
    };
    const parity = (): Formula =>
      combine(
        "xor",
        list(
          () => operand(depth),
          () => accept("^"),
        ),
      );
    const product = (): Formula =>
      combine(
        "and",
        list(parity, () => accept("&", "&&", "*") || startsOperand()),
      );
    return combine(
      "or",
      list(product, () => accept("|", "||", "+")),
    );
  }

  const result = sum(0);
  if (at < tokens.length) throw malformed();
  return result;
}
