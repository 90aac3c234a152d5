import { LIMITS } from "@atspeed/text";

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|\w+|\S/gi;

/**
 * The value of an attribute such as `0.7 * VDD`, where `variable` gives the text that a name was set to.
 * NaN if it is no such expression.
 */
export function calculate(text: string, variable: (name: string) => string | undefined): number {
  let steps = 0;

  function valueOf(expression: string): number {
    const tokens = expression.match(TOKEN) ?? [];
    let at = 0;
    const accept = (symbol: string): boolean => tokens[at] === symbol && ++at > 0;

    function factor(): number {
      // Variables may refer to each other in a circle.
      if (++steps > LIMITS.nesting || at >= tokens.length) return NaN;
      if (accept("-")) return -factor();
      if (accept("+")) return factor();
      if (accept("(")) {
        const inner = sum();
        return accept(")") ? inner : NaN;
      }
      const token = tokens[at++];
      return /^[\d.]/.test(token) ? Number(token) : valueOf(variable(token) ?? "");
    }

    function product(): number {
      let value = factor();
      while (tokens[at] === "*" || tokens[at] === "/")
        value = tokens[at++] === "*" ? value * factor() : value / factor();
      return value;
    }

    function sum(): number {
      let value = product();
      while (tokens[at] === "+" || tokens[at] === "-") value += tokens[at++] === "+" ? product() : -product();
      return value;
    }

    const value = sum();
    return at < tokens.length ? NaN : value;
  }

  return valueOf(text);
}
