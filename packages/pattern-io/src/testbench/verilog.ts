import { spell } from "../bytes.js";

/** Simulators limit the length of a token. */
const LONGEST_LITERAL = 1024;

/**
 * A vector constant, with `z` for a floating level. `X` becomes 0: a test holds for either value, and a driven x would
 * make cell models more pessimistic than that.
 */
export function literal(values: Uint8Array): string {
  return constant(spell(values, "010z"));
}

/** Two arguments: the expected values, and a mask of the known ones. A simulator with two states has no x to mark them. */
export function maskedResponse(values: Uint8Array): string {
  return `${literal(values)}, ${constant(spell(values, "1101"))}`;
}

function constant(digits: string): string {
  if (digits === "") return "1'b0";
  const pieces: string[] = [];
  for (let at = 0; at < digits.length; at += LONGEST_LITERAL) {
    const piece = digits.slice(at, at + LONGEST_LITERAL);
    pieces.push(`${piece.length}'b${piece}`);
  }
  return pieces.length === 1 ? pieces[0] : `{${pieces.join(", ")}}`;
}

/** The range of a vector whose bit 0 is the first digit of its constants. Verilog has no empty vector. */
export function range(width: number): string {
  return `[0:${Math.max(width, 1) - 1}]`;
}

/** A string constant in which nothing can act as a quote, an escape, a macro or a comment. */
export function stringLiteral(text: string): string {
  const escape = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  return `"${text.replace(/[^ -~]|["\\`*]/gu, (odd) => Array.from(new TextEncoder().encode(odd), escape).join(""))}"`;
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function task(head: string, body: readonly string[], variables: readonly string[] = []): string[] {
  return [`task ${head};`, ...indent([...variables, "begin", ...indent(body), "end"]), "endtask", ""];
}
