import type { Body, Declaration, ObjectDeclaration, Subprogram } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseAssociations, parseExpression, parseName, parseRange, parseSubtype } from "./expressions.js";
import { parseStatements } from "./statements.js";

export function parseDeclarations(cursor: Cursor): Declaration[] {
  const declarations: Declaration[][] = [];
  while (!cursor.sees("begin", "end")) declarations.push(cursor.nested(() => parseDeclaration(cursor)));
  return declarations.flat();
}

export function parseBody(cursor: Cursor): Body {
  const declarations = parseDeclarations(cursor);
  cursor.expect("begin");
  return { declarations, statements: parseStatements(cursor) };
}

export function parseDeclaration(cursor: Cursor): Declaration[] {
  if (cursor.sees("function", "procedure", "pure", "impure")) return [parseSubprogram(cursor)];
  // Components, attributes and bindings say nothing about what a process does.
  if (cursor.accept("component")) {
    while (!cursor.sees("end")) cursor.next();
    cursor.close("component");
    return [];
  }
  if (cursor.accept("attribute", "for", "disconnect", "group", "library")) {
    cursor.skipPast(";");
    return [];
  }
  const declarations = parseSimple(cursor);
  cursor.expect(";");
  return declarations;
}

function parseSimple(cursor: Cursor): Declaration[] {
  const { at } = cursor;
  if (cursor.accept("shared")) return parseObjects(cursor, "variable");
  if (cursor.sees("constant", "signal", "variable")) return parseObjects(cursor, "constant");
  if (cursor.accept("use")) {
    return cursor.list(",", () => {
      const path = cursor.list(".", () => {
        const { kind, value } = cursor.next();
        return kind === "string" ? `"${value.toLowerCase()}"` : value;
      });
      return { kind: "use", name: path.join("."), path, at };
    });
  }
  const keyword = cursor.accept("type", "subtype", "alias", "file");
  if (!keyword) throw cursor.expected('a declaration or "begin"');
  const name = cursor.name();
  if (keyword === "file" || cursor.sees(";"))
    return [skipUnsupported(cursor, name, `the ${keyword} ${name}`)];
  const subtype = keyword === "alias" && cursor.accept(":") ? parseSubtype(cursor) : undefined;
  cursor.expect("is");
  if (keyword === "alias") return [{ kind: "alias", name, subtype, target: parseName(cursor), at }];
  if (keyword === "subtype") return [{ kind: "subtype", name, subtype: parseSubtype(cursor), at }];
  return [parseType(cursor, name)];
}

function skipUnsupported(cursor: Cursor, name: string, construct: string): Declaration {
  const { at } = cursor;
  while (!cursor.sees(";")) cursor.next();
  return { kind: "unsupported", name, construct, at };
}

function parseType(cursor: Cursor, name: string): Declaration {
  const { at } = cursor;
  if (cursor.accept("(")) {
    const literals = cursor.list(",", () =>
      cursor.peek().kind === "character" ? cursor.next().value : cursor.name(),
    );
    cursor.expect(")");
    return { kind: "enumeration", name, literals, at };
  }
  if (cursor.accept("array")) {
    const indexes = parseAssociations(cursor).map(({ value }) => value);
    cursor.expect("of");
    return { kind: "array", name, indexes, element: parseSubtype(cursor), at };
  }
  if (cursor.accept("record")) {
    const fields: ObjectDeclaration[][] = [];
    do {
      fields.push(parseObjects(cursor, "constant"));
      cursor.expect(";");
    } while (!cursor.accept("end"));
    cursor.expect("record");
    cursor.accept(name);
    return { kind: "record", name, fields: fields.flat(), at };
  }
  const keyword = cursor.expect("range", "access", "file", "protected");
  if (keyword !== "range") return skipUnsupported(cursor, name, `the ${keyword} type ${name}`);
  const range = parseRange(cursor);
  if (!cursor.accept("units")) return { kind: "integer", name, range, at };
  cursor.skipPast("units");
  return skipUnsupported(cursor, name, `the physical type ${name}`);
}

function parseObjects(cursor: Cursor, defaultClass: string): ObjectDeclaration[] {
  const { at } = cursor;
  const declared = cursor.accept("constant", "signal", "variable", "file");
  const spellings = cursor.list(",", () => cursor.spelling());
  cursor.expect(":");
  const mode = cursor.accept("in", "out", "inout", "buffer", "linkage") ?? "in";
  const subtype = parseSubtype(cursor);
  cursor.accept("bus", "register");
  const initial = cursor.accept(":=") ? parseExpression(cursor) : undefined;
  const objectClass = declared ?? (defaultClass === "constant" && mode !== "in" ? "variable" : defaultClass);
  return spellings.map((spelling) => {
    const name = spelling.startsWith("\\") ? spelling : spelling.toLowerCase();
    return { kind: "object", class: objectClass, mode, name, spelling, subtype, initial, at };
  });
}

export function parseInterface(cursor: Cursor, defaultClass: string): ObjectDeclaration[] {
  cursor.expect("(");
  const objects = cursor.list(";", () => parseObjects(cursor, defaultClass));
  cursor.expect(")");
  return objects.flat();
}

function parseSubprogram(cursor: Cursor): Subprogram {
  const { at } = cursor;
  cursor.accept("pure", "impure");
  const keyword = cursor.expect("function", "procedure");
  const name = cursor.peek().kind === "string" ? `"${cursor.next().value.toLowerCase()}"` : cursor.name();
  const parameters = cursor.sees("(") ? parseInterface(cursor, "constant") : [];
  const returns = keyword === "function" && cursor.expect("return") ? parseName(cursor) : undefined;
  const body = cursor.expect("is", ";") === "is" ? parseBody(cursor) : undefined;
  if (body) cursor.close(keyword);
  return { kind: "subprogram", name, parameters, returns, body, at };
}
