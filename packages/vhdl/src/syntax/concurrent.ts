import { unsupported } from "../limits.js";
import type { At, Concurrent, Condition, Node, Region, Sequential, SequentialForm } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseBody, parseDeclarations } from "./declarations.js";
import { parseAssociations, parseCondition, parseExpression } from "./expressions.js";
import {
  parseAlternativeHead,
  parseIteration,
  parseLabel,
  parseTarget,
  parseWaveform,
  skipDelayMechanism,
  spanFrom,
} from "./statements.js";

const DECLARATION_STARTS =
  "begin signal constant type subtype function procedure alias attribute component use";

export function parseRegion(cursor: Cursor): Region {
  const declarations = parseDeclarations(cursor);
  return { declarations, statements: cursor.accept("begin") ? parseConcurrents(cursor) : [] };
}

function parseConcurrents(cursor: Cursor): Concurrent[] {
  const statements: Concurrent[] = [];
  while (!cursor.sees("end")) {
    const statement = cursor.nested(() => parseConcurrent(cursor));
    if (statement) statements.push(statement);
  }
  return statements;
}

/** Nothing for an assertion or a plain assignment, which have no branch. */
function parseConcurrent(cursor: Cursor): Concurrent | undefined {
  const head = { at: cursor.at, label: parseLabel(cursor) };
  cursor.accept("postponed");
  if (cursor.accept("process")) {
    if (cursor.sees("(")) cursor.skipPast(")");
    cursor.accept("is");
    const body = parseBody(cursor);
    cursor.close("postponed", "process");
    return { kind: "process", ...head, ...body };
  }
  if (cursor.accept("block")) {
    if (cursor.sees("(")) throw unsupported("a guarded block", head.at);
    cursor.accept("is");
    const region = parseRegion(cursor);
    cursor.close("block");
    return { kind: "block", ...head, ...region };
  }
  if (cursor.sees("for", "if")) {
    const scheme =
      cursor.next().value === "for" ? { for: parseIteration(cursor) } : { if: parseExpression(cursor) };
    cursor.expect("generate");
    const declares = cursor.sees(...DECLARATION_STARTS.split(" "));
    const region = declares
      ? parseRegion(cursor)
      : { declarations: [], statements: parseConcurrents(cursor) };
    cursor.close("generate");
    return { kind: "block", ...head, ...scheme, ...region };
  }
  if (cursor.accept("assert")) return void cursor.skipPast(";");
  if (cursor.accept("with")) return equivalentProcess(cursor, head, parseSelected(cursor));
  const isUnit = cursor.accept("entity", "component", "configuration");
  const target = parseTarget(cursor);
  if (cursor.accept("<=")) return equivalentProcess(cursor, head, parseConditional(cursor, target));
  const call = isUnit || cursor.sees("generic", "port") ? undefined : target;
  while (cursor.accept("generic", "port") && cursor.expect("map")) parseAssociations(cursor);
  cursor.expect(";");
  return { kind: "instance", ...head, call };
}

function equivalentProcess(
  cursor: Cursor,
  head: { at: At; label?: string },
  form: SequentialForm | undefined,
): Concurrent | undefined {
  cursor.expect(";");
  const at = spanFrom(cursor, head.at);
  return form && { kind: "process", ...head, declarations: [], statements: [{ ...form, at }] };
}

function parseDrive(cursor: Cursor, target: Node): Sequential[] {
  const { at } = cursor;
  return [{ ...parseWaveform(cursor, target), at: spanFrom(cursor, at) }];
}

function parseConditional(cursor: Cursor, target: Node): SequentialForm | undefined {
  skipDelayMechanism(cursor);
  const arms: { condition: Condition; body: Sequential[] }[] = [];
  let body = parseDrive(cursor, target);
  while (cursor.accept("when")) {
    arms.push({ condition: parseCondition(cursor), body });
    body = cursor.accept("else") ? parseDrive(cursor, target) : [];
  }
  return arms.length > 0 ? { kind: "if", arms, otherwise: body } : undefined;
}

function parseSelected(cursor: Cursor): SequentialForm {
  const selector = parseCondition(cursor);
  cursor.expect("select");
  const target = parseTarget(cursor);
  cursor.expect("<=");
  skipDelayMechanism(cursor);
  const alternatives = cursor.list(",", () => {
    const body = parseDrive(cursor, target);
    cursor.expect("when");
    return { ...parseAlternativeHead(cursor), body };
  });
  return { kind: "case", selector, alternatives };
}
