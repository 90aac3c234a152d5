import type { Association, Condition, Node } from "./ast.js";
import type { Cursor } from "./cursor.js";

/** Binary operators, from the loosest to the tightest. */
const LEVELS = [
  ["and", "or", "xor", "nand", "nor", "xnor"],
  ["=", "/=", "<", "<=", ">", ">=", "?=", "?/=", "?<", "?<=", "?>", "?>="],
  ["sll", "srl", "sla", "sra", "rol", "ror"],
  ["+", "-", "&"],
  ["*", "/", "mod", "rem"],
  ["**"],
];
const ADDING = 3;

export function parseExpression(cursor: Cursor): Node {
  return cursor.nested(() => parseLevel(cursor, 0));
}

export function parseCondition(cursor: Cursor, parse = parseExpression): Condition {
  const { at, position } = cursor;
  return { node: parse(cursor), text: cursor.textFrom(position), at };
}

function parseLevel(cursor: Cursor, level: number): Node {
  if (level === LEVELS.length) return parsePrimary(cursor);
  const start = cursor.at;
  // A sign covers a whole term: -a mod b is -(a mod b).
  const sign = level === ADDING ? cursor.accept("+", "-") : undefined;
  let left = parseLevel(cursor, level + 1);
  if (sign) left = { kind: "operator", operator: sign, operands: [left], at: start };
  while (cursor.sees(...LEVELS[level])) {
    const { at } = cursor;
    const operator = cursor.next().value;
    left = { kind: "operator", operator, operands: [left, parseLevel(cursor, level + 1)], at };
  }
  return left;
}

function parsePrimary(cursor: Cursor): Node {
  const { at } = cursor;
  const { kind, value } = cursor.peek();
  // Before VHDL-93 xnor was a name.
  const isUnary =
    kind === "symbol" ||
    (value === "xnor" && (cursor.peek(1).kind === "name" || cursor.peek(1).value === "("));
  if (isUnary && cursor.accept("not", "abs", "??", "-", "+", ...LEVELS[0])) {
    return { kind: "operator", operator: value, operands: [cursor.nested(() => parsePrimary(cursor))], at };
  }
  if (cursor.sees("(")) return parseParenthesised(cursor);
  if (cursor.accept("open", "<>")) return { kind: "open", at };
  if (cursor.accept("null")) return { kind: "unsupported", construct: "a null pointer", at };
  if (cursor.accept("new"))
    return { kind: "unsupported", construct: "an allocator", operand: parseSubtype(cursor), at };
  if (kind === "name" || cursor.sees("<<")) return parseName(cursor);
  if (kind === "symbol" || kind === "end") throw cursor.expected("an expression");
  cursor.next();
  if (kind === "character") return { kind: "name", name: value, at };
  if (kind === "string") {
    if (!cursor.sees("(")) return { kind, value, at };
    return parseSuffixes(cursor, { kind: "name", name: `"${value.toLowerCase()}"`, at });
  }
  const amount: Node =
    kind === "real" ? { kind, value: Number(value), at } : { kind, value: BigInt(value), at };
  if (cursor.peek().kind !== "name" || cursor.sees(...LEVELS.flat(), "inertial", "units")) return amount;
  return { kind: "physical", amount, unit: parseName(cursor), at };
}

export function parseParenthesised(cursor: Cursor): Node {
  const { at } = cursor;
  const items = parseAssociations(cursor);
  return items.length === 1 && items[0].choices.length === 0
    ? items[0].value
    : { kind: "aggregate", items, at };
}

export function parseName(cursor: Cursor): Node {
  const { at } = cursor;
  if (!cursor.accept("<<")) return parseSuffixes(cursor, { kind: "name", name: cursor.designator(), at });
  while (!cursor.accept(">>")) cursor.next();
  return parseSuffixes(cursor, { kind: "unsupported", construct: "an external name", at });
}

function parseSuffixes(cursor: Cursor, prefix: Node): Node {
  const { at } = prefix;
  const more = (node: Node): Node => cursor.nested(() => parseSuffixes(cursor, node));
  if (cursor.sees("(")) return more({ kind: "apply", prefix, items: parseAssociations(cursor), at });
  if (cursor.accept("."))
    return more({ kind: "select", prefix, name: cursor.accept("all") ?? cursor.designator(), at });
  if (!cursor.accept("'")) return prefix;
  if (cursor.sees("(")) return { kind: "qualified", prefix, operand: parseParenthesised(cursor), at };
  return more({ kind: "attribute", prefix, name: cursor.accept("range", "subtype") ?? cursor.name(), at });
}

export function parseAssociations(cursor: Cursor): Association[] {
  cursor.expect("(");
  const items = cursor.list(",", (): Association => {
    const choices = parseChoices(cursor);
    if (choices.length === 1 && !cursor.sees("=>")) return { choices: [], value: choices[0] };
    cursor.expect("=>");
    if (cursor.peek(1).kind !== "symbol") cursor.accept("inertial");
    return { choices, value: parseRange(cursor) };
  });
  cursor.expect(")");
  return items;
}

export function parseChoices(cursor: Cursor): Node[] {
  return cursor.list("|", (): Node => {
    const { at } = cursor;
    return cursor.accept("others") ? { kind: "others", at } : parseRange(cursor);
  });
}

/** An expression, or a range that starts with one. */
export function parseRange(cursor: Cursor): Node {
  const left = parseExpression(cursor);
  const direction = cursor.accept("to", "downto");
  if (!direction) return parseConstraint(cursor, left);
  return {
    kind: "range",
    left,
    right: parseExpression(cursor),
    descending: direction === "downto",
    at: left.at,
  };
}

export function parseSubtype(cursor: Cursor): Node {
  const start = cursor.position;
  if (cursor.sees("(")) cursor.skipParentheses();
  else {
    const first = parseName(cursor);
    if (cursor.peek().kind !== "name") return parseConstraint(cursor, first);
  }
  // What came first names resolution functions, which one process alone never calls.
  cursor.noteResolution(start);
  return parseConstraint(cursor, parseName(cursor));
}

function parseConstraint(cursor: Cursor, mark: Node): Node {
  if (!cursor.accept("range")) return mark;
  const range = cursor.accept("<>") ? undefined : cursor.nested(() => parseRange(cursor));
  return { kind: "constrained", mark, range, at: mark.at };
}
