import type { Span } from "../tree.js";
import type { Alternative, At, Condition, Iteration, Node, Sequential, SequentialForm } from "./ast.js";
import type { Cursor } from "./cursor.js";
import {
  parseChoices,
  parseCondition,
  parseExpression,
  parseName,
  parseParenthesised,
  parseRange,
} from "./expressions.js";

export function parseStatements(cursor: Cursor): Sequential[] {
  const statements: Sequential[] = [];
  while (!cursor.sees("end", "elsif", "else", "when")) {
    const { at } = cursor;
    const label = parseLabel(cursor)?.toLowerCase();
    const form = cursor.nested(() => parseForm(cursor, label));
    statements.push({ ...form, at: spanFrom(cursor, at) });
  }
  return statements;
}

export function spanFrom(cursor: Cursor, start: At): Span {
  return { ...start, endLine: cursor.peek(-1).line };
}

export function parseLabel(cursor: Cursor): string | undefined {
  if (!cursor.seesNameAnd(":")) return undefined;
  const label = cursor.spelling();
  cursor.next();
  return label;
}

function parseForm(cursor: Cursor, label: string | undefined): SequentialForm {
  if (cursor.accept("if")) return parseIf(cursor);
  if (cursor.accept("case")) return parseCase(cursor);
  if (cursor.sees("for", "while", "loop")) return parseLoop(cursor, label);
  if (cursor.accept("assert", "report", "null")) return { kind: "null", mentions: cursor.skipStatement() };
  const form = parseSimple(cursor);
  cursor.expect(";");
  return form;
}

function parseSimple(cursor: Cursor): SequentialForm {
  const jump = cursor.accept("exit", "next") as "exit" | "next" | undefined;
  if (jump) {
    const label = cursor.peek().kind === "name" ? cursor.name() : undefined;
    return { kind: jump, label, condition: cursor.accept("when") ? parseCondition(cursor) : undefined };
  }
  if (cursor.accept("return"))
    return { kind: "return", value: cursor.sees(";") ? undefined : parseExpression(cursor) };
  if (cursor.accept("wait")) {
    if (cursor.accept("on")) cursor.list(",", () => parseName(cursor));
    const until = cursor.accept("until") ? parseCondition(cursor) : undefined;
    return { kind: "wait", until, timeout: cursor.accept("for") ? parseExpression(cursor) : undefined };
  }
  if (cursor.accept("with")) return parseSelected(cursor);
  const target = parseTarget(cursor);
  if (cursor.sees(";")) return { kind: "call", call: target };
  return parseConditional(cursor, target);
}

export function parseTarget(cursor: Cursor): Node {
  return cursor.sees("(") ? parseParenthesised(cursor) : parseName(cursor);
}

/** From `:=` or `<=` on: a plain assignment, or the `if` that a conditional one stands for. */
export function parseConditional(cursor: Cursor, target: Node): SequentialForm {
  const parseValue = valueParser(cursor, target);
  const arms: { condition: Condition; body: Sequential[] }[] = [];
  let body = parseValue();
  while (cursor.accept("when")) {
    arms.push({ condition: parseCondition(cursor), body });
    if (!cursor.accept("else")) return { kind: "if", arms, otherwise: [] };
    body = parseValue();
  }
  return arms.length > 0 ? { kind: "if", arms, otherwise: body } : body[0];
}

/** After `with`: the `case` that a selected assignment stands for. */
export function parseSelected(cursor: Cursor): SequentialForm {
  const selector = parseCondition(cursor);
  cursor.expect("select");
  const isMatching = cursor.accept("?") !== undefined;
  const parseValue = valueParser(cursor, parseTarget(cursor));
  const alternatives = cursor.list(",", () => {
    const body = parseValue();
    cursor.expect("when");
    return { ...parseAlternativeHead(cursor), body };
  });
  return { kind: "case", selector, alternatives, isMatching };
}

/** Reads the assignment's symbol and delay mechanism. Returns a parser of one value, as a statement of its own. */
function valueParser(cursor: Cursor, target: Node): () => Sequential[] {
  const signal = cursor.expect(":=", "<=") === "<=";
  const delays: Node[] = [];
  const startsValue = (): boolean => cursor.peek(1).kind !== "symbol";

  // When a driver takes its value makes no difference inside the activation that sets it.
  if (signal) {
    cursor.accept("guarded");
    if (startsValue() && cursor.accept("reject")) delays.push(parseExpression(cursor));
    cursor.accept("transport", "inertial");
    if (startsValue() || ["in", "out"].includes(cursor.peek(1).value)) cursor.accept("force");
    cursor.accept("in", "out");
  }

  const parseWaveform = (): SequentialForm => {
    if (cursor.accept("unaffected") || (signal && cursor.accept("null"))) {
      if (cursor.accept("after")) parseExpression(cursor);
      return { kind: "null" };
    }
    const values = cursor.list(",", () => {
      const value = parseExpression(cursor);
      if (cursor.accept("after")) delays.push(parseExpression(cursor));
      return value;
    });
    return { kind: "assign", target, values, signal, delays };
  };
  return () => {
    const { at } = cursor;
    return [{ ...parseWaveform(), at: spanFrom(cursor, at) }];
  };
}

function parseIf(cursor: Cursor): SequentialForm {
  const arms = cursor.list("elsif", () => {
    const condition = parseCondition(cursor);
    cursor.expect("then");
    return { condition, body: parseStatements(cursor) };
  });
  const otherwise = cursor.accept("else") ? parseStatements(cursor) : [];
  cursor.close("if");
  return { kind: "if", arms, otherwise };
}

function parseCase(cursor: Cursor): SequentialForm {
  const isMatching = cursor.accept("?") !== undefined;
  const selector = parseCondition(cursor);
  cursor.expect("is");
  cursor.expect("when");
  const alternatives = cursor.list("when", () => {
    const head = parseAlternativeHead(cursor);
    cursor.expect("=>");
    return { ...head, body: parseStatements(cursor) };
  });
  cursor.close("case", "?");
  return { kind: "case", selector, alternatives, isMatching };
}

function parseAlternativeHead(cursor: Cursor): Omit<Alternative, "body"> {
  const { at, position } = cursor;
  return { choices: parseChoices(cursor), text: cursor.textFrom(position), at };
}

export function parseIteration(cursor: Cursor): Iteration {
  const name = cursor.name();
  cursor.expect("in");
  return { name, range: parseCondition(cursor, parseRange) };
}

function parseLoop(cursor: Cursor, label: string | undefined): SequentialForm {
  const condition = cursor.accept("while") ? parseCondition(cursor) : undefined;
  const iteration = !condition && cursor.accept("for") ? parseIteration(cursor) : undefined;
  cursor.expect("loop");
  const body = parseStatements(cursor);
  cursor.close("loop");
  return { kind: "loop", label, while: condition, for: iteration, body };
}
