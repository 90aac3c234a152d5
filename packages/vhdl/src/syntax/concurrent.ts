import type { At, Concurrent, GenerateArm, Region, SequentialForm } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseAspect, parseBody, parseDeclarations, parseHeader, parseMaps } from "./declarations.js";
import { parseChoices, parseExpression, parseParenthesised } from "./expressions.js";
import {
  parseConditional,
  parseIteration,
  parseLabel,
  parseSelected,
  parseTarget,
  spanFrom,
} from "./statements.js";

interface Head {
  readonly at: At;
  readonly label?: string;
}

const DECLARATION_STARTS =
  "begin signal constant type subtype function procedure pure impure alias attribute component use shared file package";
const PSL_STARTS = ["assume", "cover", "restrict", "default", "property", "sequence"];

export function parseRegion(cursor: Cursor): Region {
  const declarations = parseDeclarations(cursor);
  return { declarations, statements: cursor.accept("begin") ? parseConcurrents(cursor) : [] };
}

function parseConcurrents(cursor: Cursor): Concurrent[] {
  const statements: Concurrent[] = [];
  while (!cursor.sees("end", "elsif", "else", "when"))
    statements.push(cursor.nested(() => parseConcurrent(cursor)));
  return statements;
}

function parseConcurrent(cursor: Cursor): Concurrent {
  const head = { at: cursor.at, label: parseLabel(cursor) };
  cursor.accept("postponed");
  if (cursor.accept("process")) return parseProcess(cursor, head);
  if (cursor.accept("block")) return parseBlock(cursor, head);
  if (cursor.sees("for", "if", "case")) return parseGenerate(cursor, head);
  if (cursor.accept("with")) return equivalentProcess(cursor, head, parseSelected(cursor));

  const isPsl =
    cursor.sees(...PSL_STARTS) && (cursor.peek(1).kind === "name" || cursor.peek(1).value === "{");
  if (isPsl || cursor.sees("assert")) return { kind: "null", ...head, mentions: cursor.skipStatement() };

  if (cursor.sees("entity", "component", "configuration")) {
    const aspect = parseAspect(cursor);
    cursor.expect(";");
    return { kind: "instance", ...head, ...aspect };
  }
  const target = parseTarget(cursor);
  if (cursor.sees("<=")) return equivalentProcess(cursor, head, parseConditional(cursor, target));
  const maps = parseMaps(cursor);
  cursor.expect(";");
  return { kind: "instance", ...head, unit: target, ...maps };
}

function parseProcess(cursor: Cursor, head: Head): Concurrent {
  const mayWait = !cursor.sees("(");
  if (!mayWait) cursor.skipParentheses();
  cursor.accept("is");
  const body = parseBody(cursor);
  cursor.close("postponed", "process");
  return { kind: "process", ...head, ...body, mayWait };
}

function equivalentProcess(cursor: Cursor, head: Head, form: SequentialForm): Concurrent {
  cursor.expect(";");
  const statements = [{ ...form, at: spanFrom(cursor, head.at) }];
  const isPlain = form.kind !== "if" && form.kind !== "case";
  return { kind: "process", ...head, declarations: [], statements, isPlain, mayWait: false };
}

function parseBlock(cursor: Cursor, head: Head): Concurrent {
  const guard = cursor.sees("(") ? parseParenthesised(cursor) : undefined;
  cursor.accept("is");
  const header = parseHeader(cursor);
  const region = parseRegion(cursor);
  cursor.close("block");
  return { kind: "block", ...head, guard, ...header, ...region };
}

function parseGenerate(cursor: Cursor, head: Head): Concurrent {
  let statement: Concurrent;
  if (cursor.accept("for")) {
    const iteration = parseIteration(cursor);
    cursor.expect("generate");
    statement = { kind: "for", ...head, iteration, ...parseGenerateBody(cursor) };
  } else if (cursor.accept("if")) {
    const parseArm = (hasCondition: boolean): GenerateArm => {
      parseLabel(cursor);
      const condition = hasCondition ? parseExpression(cursor) : undefined;
      cursor.expect("generate");
      return { condition, ...parseGenerateBody(cursor) };
    };
    const arms = cursor.list("elsif", () => parseArm(true));
    if (cursor.accept("else")) arms.push(parseArm(false));
    statement = { kind: "choice", ...head, arms };
  } else {
    cursor.expect("case");
    const selector = parseExpression(cursor);
    cursor.expect("generate");
    cursor.expect("when");
    const arms = cursor.list("when", () => {
      parseLabel(cursor);
      const choices = parseChoices(cursor);
      cursor.expect("=>");
      return { choices, ...parseGenerateBody(cursor) };
    });
    statement = { kind: "choice", ...head, selector, arms };
  }
  cursor.close("generate");
  return statement;
}

function parseGenerateBody(cursor: Cursor): Region {
  // A generate statement has a label, so a bare "for" starts a binding.
  const declares = cursor.sees(...DECLARATION_STARTS.split(" "), "for");
  const region = declares ? parseRegion(cursor) : { declarations: [], statements: parseConcurrents(cursor) };
  if (cursor.sees("end") && cursor.peek(1).value !== "generate") cursor.close();
  return region;
}
