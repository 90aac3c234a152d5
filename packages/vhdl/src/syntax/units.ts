import type { Declaration, ObjectDeclaration, Unit } from "./ast.js";
import { parseRegion } from "./concurrent.js";
import { Cursor } from "./cursor.js";
import { parseDeclaration, parseInterface } from "./declarations.js";

/** The design units of one file. Configurations only bind instances, and are left out. */
export function parseUnits(text: string, file: string | undefined): Unit[] {
  const cursor = new Cursor(text, file);
  const units: Unit[] = [];
  do {
    const context: Declaration[] = [];
    while (cursor.sees("library", "use")) context.push(...parseDeclaration(cursor));
    const keyword = cursor.expect("entity", "architecture", "package", "configuration");
    if (keyword === "configuration") skipConfiguration(cursor);
    else units.push(parseUnit(cursor, keyword, context));
  } while (cursor.peek().kind !== "end");
  return units;
}

function parseUnit(cursor: Cursor, keyword: string, context: Declaration[]): Unit {
  const isBody = keyword === "package" && cursor.accept("body");
  const head = { at: cursor.at, name: cursor.peek().value, spelling: cursor.spelling() };
  const entity = keyword === "architecture" && cursor.expect("of") && cursor.name();
  cursor.expect("is");
  const clause = (word: string, objectClass: string): ObjectDeclaration[] => {
    if (keyword !== "entity" || !cursor.accept(word)) return [];
    const objects = parseInterface(cursor, objectClass);
    cursor.expect(";");
    return objects;
  };
  const generics = clause("generic", "constant");
  const ports = clause("port", "signal");
  const { declarations, statements } = parseRegion(cursor);
  cursor.close(keyword, "body");
  if (entity)
    return { kind: "architecture", ...head, entity, declarations: [...context, ...declarations], statements };
  const rest = { ...head, context, declarations: [...ports, ...declarations], statements };
  if (keyword === "entity") return { kind: "entity", generics, ...rest };
  return { kind: isBody ? "package body" : "package", ...rest };
}

function skipConfiguration(cursor: Cursor): void {
  do cursor.skipPast("end");
  while (cursor.sees("for"));
  cursor.skipPast(";");
}
