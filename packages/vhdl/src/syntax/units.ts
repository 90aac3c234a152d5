import type { Binding, Declaration, Unit, UnitForm } from "./ast.js";
import { parseRegion } from "./concurrent.js";
import { Cursor } from "./cursor.js";
import { parseBinding, parseDeclaration, parseHeader, parsePackage, parsePaths } from "./declarations.js";
import { parseName } from "./expressions.js";

export interface DesignFile {
  readonly units: Unit[];
  /** The names of resolution functions, which the simulator calls by itself. */
  readonly resolutions: string[];
}

export function parseFile(text: string, file?: string, library?: string): DesignFile {
  const cursor = new Cursor(text, file);
  const units: Unit[] = [];
  while (cursor.peek().kind !== "end") {
    const context = parseContext(cursor);
    units.push({ ...parseUnit(cursor), context, library });
  }
  return { units, resolutions: cursor.resolutions };
}

function parseContext(cursor: Cursor): Declaration[] {
  const clauses: Declaration[][] = [];
  for (;;) {
    if (cursor.sees("library", "use")) clauses.push(parseDeclaration(cursor));
    else if (cursor.sees("context") && cursor.peek(2).value !== "is") {
      cursor.next();
      clauses.push(parsePaths(cursor, "context"));
      cursor.expect(";");
    } else return clauses.flat();
  }
}

function parseUnit(cursor: Cursor): UnitForm {
  const keyword = cursor.expect("entity", "architecture", "package", "configuration", "context");
  if (keyword === "package") return parsePackage(cursor);

  const head = { at: cursor.at, name: cursor.peek().value, spelling: cursor.spelling() };
  const hasEntity = keyword === "architecture" || keyword === "configuration";
  const entity = hasEntity && cursor.expect("of") ? cursor.list(".", () => cursor.name()).at(-1)! : "";
  cursor.expect("is");

  let unit: UnitForm;
  if (keyword === "entity")
    unit = { kind: "entity", ...head, ...parseHeader(cursor), ...parseRegion(cursor) };
  else if (keyword === "architecture")
    unit = { kind: "architecture", ...head, entity, ...parseRegion(cursor) };
  else if (keyword === "context") unit = { kind: "context", ...head, declarations: parseContext(cursor) };
  else unit = { kind: "configuration", ...head, entity, bindings: parseConfigurationItems(cursor) };
  cursor.close(keyword);
  return unit;
}

/** The bindings at any depth. Which instances they are meant for is not kept. */
function parseConfigurationItems(cursor: Cursor): Binding[] {
  const bindings: Binding[][] = [];
  while (!cursor.sees("end")) {
    if (!cursor.accept("for")) {
      cursor.skipStatement();
      continue;
    }
    if (cursor.sees("all", "others") || cursor.seesNameAnd(":") || cursor.seesNameAnd(","))
      bindings.push(parseBinding(cursor));
    else parseName(cursor);
    bindings.push(cursor.nested(() => parseConfigurationItems(cursor)));
    cursor.close("for");
  }
  return bindings.flat();
}
