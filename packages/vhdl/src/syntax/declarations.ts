import type {
  Aspect,
  Binding,
  Body,
  Declaration,
  Generic,
  Header,
  Maps,
  Node,
  ObjectDeclaration,
  Package,
  Signature,
  Subprogram,
} from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseAssociations, parseExpression, parseName, parseRange, parseSubtype } from "./expressions.js";
import { parseStatements } from "./statements.js";

const SUBPROGRAM_STARTS = ["function", "procedure", "pure", "impure"];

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
  const { at } = cursor;
  if (cursor.sees(...SUBPROGRAM_STARTS)) return [parseSubprogram(cursor)];
  if (cursor.accept("package")) return [parsePackage(cursor)];
  if (cursor.accept("component")) {
    const name = cursor.name();
    cursor.accept("is");
    const header = parseHeader(cursor);
    cursor.close("component");
    return [{ kind: "component", name, ...header, at }];
  }
  if (cursor.accept("for")) {
    const bindings = parseBinding(cursor);
    if (cursor.sees("end") && cursor.peek(1).value === "for") cursor.close("for");
    return bindings;
  }
  if (cursor.sees("attribute") && cursor.peek(1).value === "foreign" && cursor.peek(2).value === "of") {
    cursor.position += 3;
    const names = cursor.list(",", () => cursor.accept("all", "others") ?? cursor.designator());
    cursor.skipStatement();
    return names.map((name) => ({ kind: "foreign", name, at }));
  }
  // These say nothing about what a process does.
  const keyword = cursor.accept("attribute", "disconnect", "group", "default", "property", "sequence");
  if (keyword)
    return [{ kind: "unsupported", name: "", construct: keyword, parts: cursor.skipStatement(), at }];

  const declarations = parseSimple(cursor);
  cursor.expect(";");
  return declarations;
}

export function parsePaths(cursor: Cursor, kind: "use" | "context"): Declaration[] {
  const { at } = cursor;
  return cursor.list(",", () => {
    const path = cursor.list(".", () => cursor.accept("all") ?? cursor.designator());
    return { kind, name: path.join("."), path, at };
  });
}

function parseSimple(cursor: Cursor): Declaration[] {
  const { at } = cursor;
  if (cursor.accept("shared")) return parseObjects(cursor, "variable");
  if (cursor.sees("constant", "signal", "variable")) return parseObjects(cursor, "constant");
  if (cursor.accept("use")) return parsePaths(cursor, "use");
  if (cursor.accept("library")) return cursor.list(",", () => ({ kind: "library", name: cursor.name(), at }));
  if (cursor.accept("alias")) return [parseAlias(cursor)];
  if (cursor.accept("file")) {
    const names = cursor.list(",", () => cursor.name());
    const rest = skipUnsupported(cursor, "", "a file");
    return names.map((name) => ({ ...rest, name }));
  }
  const keyword = cursor.accept("type", "subtype");
  if (!keyword) throw cursor.expected('a declaration or "begin"');
  const name = cursor.name();
  if (cursor.sees(";")) return [skipUnsupported(cursor, name, `the incomplete type ${name}`)];
  cursor.expect("is");
  if (keyword === "subtype") return [{ kind: "subtype", name, subtype: parseSubtype(cursor), at }];
  return [parseType(cursor, name)];
}

/** Stops before the `;`. */
function skipUnsupported(cursor: Cursor, name: string, construct: string): Declaration {
  const { at } = cursor;
  const parts = cursor.skipStatement();
  cursor.position--;
  return { kind: "unsupported", name, construct, parts, at };
}

function parseAlias(cursor: Cursor): Declaration {
  const { at } = cursor;
  const name = cursor.designator();
  const subtype = cursor.accept(":") ? parseSubtype(cursor) : undefined;
  cursor.expect("is");
  const target = parseName(cursor);
  return { kind: "alias", name, subtype, target, signature: parseSignature(cursor), at };
}

function parseSignature(cursor: Cursor): Signature | undefined {
  if (!cursor.accept("[")) return undefined;
  const parameters = cursor.sees("return", "]") ? [] : cursor.list(",", () => parseName(cursor));
  const returns = cursor.accept("return") ? parseName(cursor) : undefined;
  cursor.expect("]");
  return { parameters, returns };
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
  if (keyword === "protected") {
    cursor.accept("body");
    const parts = parseDeclarations(cursor);
    cursor.close("protected", "body");
    cursor.position--;
    return { kind: "unsupported", name, construct: `the protected type ${name}`, parts, at };
  }
  if (keyword !== "range") return skipUnsupported(cursor, name, `the ${keyword} type ${name}`);

  const range = parseRange(cursor);
  const units: { name: string; value?: Node }[] = [];
  if (cursor.accept("units")) {
    while (!cursor.accept("end")) {
      units.push({ name: cursor.name(), value: cursor.accept("=") ? parseExpression(cursor) : undefined });
      cursor.expect(";");
    }
    cursor.expect("units");
    cursor.accept(name);
  }
  return { kind: "number", name, range, units, at };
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

function parseInterface<T>(cursor: Cursor, parseItem: () => T[]): T[] {
  cursor.expect("(");
  const items = cursor.list(";", parseItem);
  cursor.expect(")");
  return items.flat();
}

function parseGeneric(cursor: Cursor): Generic[] {
  const { at } = cursor;
  const formal = (kind: "type" | "subprogram" | "package", name: string, initial?: Node): Generic[] => [
    { kind: "formal", class: kind, name, spelling: name, initial, at },
  ];
  if (cursor.accept("type")) return formal("type", cursor.name());
  if (cursor.accept("package")) {
    const name = cursor.name();
    cursor.expect("is");
    cursor.expect("new");
    parseName(cursor);
    parseMaps(cursor);
    return formal("package", name);
  }
  if (!cursor.sees(...SUBPROGRAM_STARTS)) return parseObjects(cursor, "constant");

  const { name } = parseSpecification(cursor);
  if (!cursor.accept("is")) return formal("subprogram", name);
  return formal("subprogram", name, cursor.accept("<>") ? { kind: "name", name, at } : parseName(cursor));
}

/** The generics and ports of an entity, component, block or package, each with its map if it has one. */
export function parseHeader(cursor: Cursor): Header & Maps {
  const clause = <T>(word: string, parseItem: () => T[]): [T[], Maps] => {
    if (!cursor.accept(word)) return [[], {}];
    const items = parseInterface(cursor, parseItem);
    cursor.expect(";");
    if (cursor.peek(1).value !== "map") return [items, {}];
    const maps = parseMaps(cursor);
    cursor.expect(";");
    return [items, maps];
  };
  const [generics, { genericMap }] = clause("generic", () => parseGeneric(cursor));
  const [ports, { portMap }] = clause("port", () => parseObjects(cursor, "signal"));
  return { generics, ports, genericMap, portMap };
}

export function parseMaps(cursor: Cursor): Maps {
  const map = (word: string): Maps["portMap"] =>
    cursor.accept(word) && cursor.expect("map") ? parseAssociations(cursor) : undefined;
  return { genericMap: map("generic"), portMap: map("port") };
}

export function parseAspect(cursor: Cursor): Aspect {
  const keyword = cursor.expect("entity", "component", "configuration");
  return { keyword, unit: parseName(cursor), ...parseMaps(cursor) };
}

/** After `for`. Nothing if it binds nothing. */
export function parseBinding(cursor: Cursor): Binding[] {
  const { at } = cursor;
  const labels = cursor.list(",", () => cursor.accept("all", "others") ?? cursor.name());
  cursor.expect(":");
  const name = cursor.list(".", () => cursor.name()).at(-1)!;
  if (!cursor.sees("use", "generic", "port")) return [];

  const namesUnit = cursor.accept("use") && !cursor.accept("open") && !cursor.sees("generic", "port");
  const aspect = namesUnit
    ? parseAspect(cursor)
    : { unit: { kind: "name" as const, name, at }, ...parseMaps(cursor) };
  cursor.expect(";");
  return [{ kind: "binding", name, labels, aspect, at }];
}

/** After `package`. */
export function parsePackage(cursor: Cursor): Package {
  const isBody = cursor.accept("body");
  const head = { at: cursor.at, name: cursor.name() };
  cursor.expect("is");
  if (cursor.accept("new")) {
    const template = parseName(cursor);
    const { genericMap } = parseMaps(cursor);
    cursor.expect(";");
    return { kind: "package instance", ...head, template, genericMap };
  }
  const { generics, genericMap } = parseHeader(cursor);
  const declarations = parseDeclarations(cursor);
  cursor.close("package", "body");
  return isBody
    ? { kind: "package body", ...head, declarations }
    : { kind: "package", ...head, generics, genericMap, declarations };
}

function parseSpecification(cursor: Cursor): Subprogram & { readonly hasGenerics: boolean } {
  const { at } = cursor;
  const isImpure = cursor.accept("pure", "impure") === "impure";
  const keyword = cursor.expect("function", "procedure");
  const name = cursor.designator();
  const hasGenerics = cursor.accept("generic") !== undefined;
  if (hasGenerics) parseInterface(cursor, () => cursor.nested(() => parseGeneric(cursor)));
  cursor.accept("parameter");
  const parameters = cursor.sees("(") ? parseInterface(cursor, () => parseObjects(cursor, "constant")) : [];
  const isInstance = cursor.peek(1).value === "new";
  const returns =
    keyword === "function" && !isInstance && cursor.expect("return") ? parseName(cursor) : undefined;
  return { kind: "subprogram", name, parameters, returns, isImpure, hasGenerics, at };
}

function parseSubprogram(cursor: Cursor): Declaration {
  const specification = parseSpecification(cursor);
  const { name, hasGenerics, at } = specification;
  const generic = (parts: unknown): Declaration => ({
    kind: "unsupported",
    name,
    construct: `the generic subprogram ${name}`,
    parts,
    isOverloadable: true,
    at,
  });
  const hasBody = cursor.expect("is", ";") === "is";
  if (hasBody && cursor.accept("new")) return generic(cursor.skipStatement());

  const body = hasBody ? parseBody(cursor) : undefined;
  if (body) cursor.close("function", "procedure");
  return hasGenerics ? generic(body) : { ...specification, body };
}
