// Overload resolution (IEEE 1076-2008, 12.5), in two passes. Going up, each expression gets every meaning that its
// operands allow. Going down, the type that the context expects picks one, which says what its operands must be.
import { type Profile, predefinedProfiles } from "../library/profiles.js";
import { STRING } from "../library/standard.js";
import { Unmodelled, unsupported } from "../limits.js";
import type { Association, At, Node, NodeOf } from "../syntax/ast.js";
import type { Context } from "./context.js";
import { entriesOf, placed, simpleName } from "./lookup.js";
import {
  type Entry,
  flavourClashes,
  homes,
  profileOf,
  type Routine,
  sameBases,
  type Scope,
} from "./scope.js";
import {
  BIT_VECTOR,
  BOOLEAN,
  compatible,
  isVector,
  nameOf,
  type Type,
  UNIVERSAL_INTEGER,
  UNIVERSAL_REAL,
  vectorType,
} from "./types.js";

/** A type, or what can be said of an expression whose type only the context tells. */
type Loose =
  | Type
  | { readonly kind: "string" | "aggregate" | "nothing" }
  | { readonly kind: "joined"; readonly operands: readonly (readonly Meaning[])[] };

export interface Meaning {
  readonly type: Loose;
  /** For a call: what is called, and per parameter its actual. */
  readonly routine?: Routine;
  readonly actuals?: readonly (Node | undefined)[];
  /** For a predefined operator: the types of its operands. */
  readonly operands?: readonly Type[];
  /** For an element, a slice or a field: the type of the whole. */
  readonly whole?: Type;
  /** Whether it takes a std_logic_vector for a std_ulogic_vector or the reverse, which only VHDL-2008 allows. */
  readonly clashes?: number;
}

const TYPE_ATTRIBUTES = ["subtype", "base", "element"];
const VALUE_ATTRIBUTES = [
  "left",
  "right",
  "low",
  "high",
  "val",
  "succ",
  "pred",
  "leftof",
  "rightof",
  "last_value",
];
const ATTRIBUTE_TYPES = new Map<string, Type>([
  ["length", UNIVERSAL_INTEGER],
  ["pos", UNIVERSAL_INTEGER],
  ["ascending", BOOLEAN],
  ["event", BOOLEAN],
  ["stable", BOOLEAN],
  ["image", STRING],
]);

const isType = (type: Loose): type is Type => "base" in type;
const typesOf = (meanings: readonly Meaning[]): Type[] => meanings.map(({ type }) => type).filter(isType);

function fits(type: Loose, expected: Type): boolean {
  if (isType(type)) return compatible(type, expected);
  if (type.kind === "aggregate") return expected.kind !== "scalar";
  if (!isVector(expected)) return false;
  const { element } = expected;
  if (type.kind === "joined")
    return type.operands.every((operand) => admits(operand, expected) || admits(operand, element));
  return element.kind === "scalar" && (element.literals?.some((literal) => literal.startsWith("'")) ?? false);
}

function admits(meanings: readonly Meaning[], expected: Type): boolean {
  return meanings.some(({ type }) => fits(type, expected));
}

export function canBe(context: Context, scope: Scope, node: Node, expected: Type): boolean {
  return admits(meaningsOf(context, scope, node), expected);
}

/** The types that the expression can have by itself. Their constraints are not to be relied on. */
export function possibleTypes(context: Context, scope: Scope, node: Node): Type[] {
  return typesOf(meaningsOf(context, scope, node));
}

export function namesType(scope: Scope, node: Node): boolean {
  if (node.kind === "attribute") return TYPE_ATTRIBUTES.includes(node.name);
  return entriesOf(scope, node)[0]?.kind === "type";
}

export function isRange(scope: Scope, node: Node): boolean {
  const name = node.kind === "apply" ? node.prefix : node;
  if (name.kind === "attribute" && ["range", "reverse_range"].includes(name.name)) return true;
  return node.kind === "range" || node.kind === "constrained" || namesType(scope, node);
}

function meaningsOf(context: Context, scope: Scope, node: Node): readonly Meaning[] {
  let meanings = scope.memo.get(node) as readonly Meaning[] | undefined;
  if (!meanings)
    scope.memo.set(node, (meanings = context.nested(node.at, () => listMeanings(context, scope, node))));
  return meanings;
}

function listMeanings(context: Context, scope: Scope, node: Node): readonly Meaning[] {
  switch (node.kind) {
    case "integer":
      return [{ type: UNIVERSAL_INTEGER }];
    case "real":
      return [{ type: UNIVERSAL_REAL }];
    case "physical":
      return meaningsOf(context, scope, node.unit);
    case "string":
    case "aggregate":
      return [{ type: { kind: node.kind } }];
    case "qualified":
      return [{ type: markedType(context, scope, node.prefix) }];
    case "operator": {
      const name = `"${node.operator}"`;
      const items = node.operands.map((value) => ({ choices: [], value }));
      return callsOf(context, scope, scope.find(name), { name, items, at: node.at });
    }
    case "attribute":
      return [{ type: attributeType(context, scope, node) }];
    case "apply":
      return applications(context, scope, node);
    case "name":
    case "select":
      return namedMeanings(context, scope, node);
    case "unsupported":
      throw unsupported(node.construct, node.at);
    default:
      throw new Unmodelled("expected a value, but found a range or a choice", node.at);
  }
}

function namedMeanings(context: Context, scope: Scope, node: NodeOf<"name" | "select">): Meaning[] {
  const entries = entriesOf(scope, node);
  if (entries.length === 0 && node.kind === "select") {
    return possibleTypes(context, scope, node.prefix).flatMap((whole) => {
      const field = whole.kind === "record" && whole.fields.find(({ name }) => name === node.name);
      return field ? [{ type: field.type, whole }] : [];
    });
  }
  if (entries[0].kind === "value") return [{ type: entries[0].type }];
  const literals = entries.flatMap((entry) => (entry.kind === "literal" ? [{ type: entry.value.type }] : []));
  if (literals.length === entries.length) return literals;
  return [...literals, ...callsOf(context, scope, entries, { name: node.name, items: [], at: node.at })];
}

/** The type that a type mark names, or that a name has. */
function markedType(context: Context, scope: Scope, node: Node): Type {
  if (node.kind === "attribute" && TYPE_ATTRIBUTES.includes(node.name)) {
    const type = markedType(context, scope, node.prefix);
    return node.name === "element" && type.kind === "array" ? type.element : type;
  }
  const [entry] = entriesOf(scope, node);
  return entry?.kind === "type" ? entry.type : resolve(context, scope, node).type;
}

function attributeType(
  context: Context,
  scope: Scope,
  { name, prefix, at }: NodeOf<"attribute">,
  argument?: Node,
): Type {
  const known = ATTRIBUTE_TYPES.get(name);
  if (known) return known;
  if (!VALUE_ATTRIBUTES.includes(name)) throw unsupported(`the attribute '${name}`, at);
  let type = markedType(context, scope, prefix);
  if (type.kind !== "array" || name === "last_value") return type;

  if (argument && argument.kind !== "integer") throw unsupported("a dimension that is not a literal", at);
  for (let skip = argument ? argument.value - 1n : 0n; skip > 0n && type.kind === "array"; skip--)
    type = type.element;
  return type.kind === "array" ? type.index : type;
}

function applications(context: Context, scope: Scope, { prefix, items, at }: NodeOf<"apply">): Meaning[] {
  if (namesType(scope, prefix)) return [{ type: markedType(context, scope, prefix) }];
  if (prefix.kind === "attribute" && prefix.name !== "last_value")
    return [{ type: attributeType(context, scope, prefix, items[0].value) }];

  const entries = entriesOf(scope, prefix);
  const isCall = entries.length > 0 && entries[0].kind !== "value";
  const calls = isCall ? callsOf(context, scope, entries, { name: simpleName(prefix), items, at }) : [];
  if (
    isCall &&
    !entries.some((entry) => entry.kind === "routine" && entry.formals.every(({ isOptional }) => isOptional))
  )
    return calls;
  if (items.some(({ choices }) => choices.length > 0)) return calls;

  const parts = possibleTypes(context, scope, prefix).flatMap((whole): Meaning[] => {
    if (whole.kind !== "array") return [];
    if (isRange(scope, items[0].value)) return [{ type: whole, whole }];
    let type: Type = whole;
    for (const { value } of items) {
      if (type.kind !== "array" || (isCall && !canBe(context, scope, value, type.index))) return [];
      type = type.element;
    }
    return [{ type, whole }];
  });
  return [...calls, ...parts];
}

interface Site {
  readonly name: string;
  readonly items: readonly Association[];
  readonly at: At;
}

function callsOf(
  context: Context,
  scope: Scope,
  entries: readonly Entry[],
  site: Site,
  isFunction = true,
): Meaning[] {
  const { name, items, at } = site;
  const opaque = entries.filter((entry) => entry.kind === "opaque");
  const given = opaque.find(({ isStandard }) => !isStandard);
  if (given) throw placed(given.error, at);
  if (items.some(({ choices: [formal] }) => formal && formal.kind !== "name"))
    throw unsupported("a partial or converted formal", at);

  const calls = entries.flatMap((entry) =>
    entry.kind === "routine" && isFunction === (entry.returns !== undefined)
      ? (match(context, scope, entry, items) ?? [])
      : [],
  );
  if (isFunction) calls.push(...predefinedCalls(context, scope, site));
  if (calls.length === 0 && opaque.length > 0) throw placed(opaque[0].error, at);
  if (calls.length > 0 || items.length === 0 || entries.some((entry) => profileOf(entry).length === 1))
    return calls;

  const types = items.map(({ value }) => possibleTypes(context, scope, value).map(nameOf)[0] ?? "a literal");
  throw new Unmodelled(`no ${name} is known that takes (${types.join(", ")})`, at);
}

function match(
  context: Context,
  scope: Scope,
  routine: Routine,
  items: readonly Association[],
): Meaning | undefined {
  const { formals, returns } = routine;
  if (items.length > formals.length) return undefined;
  const actuals: (Node | undefined)[] = formals.map(() => undefined);
  for (const [position, { choices, value }] of items.entries()) {
    const index =
      choices.length === 0 ? position : formals.findIndex(({ name }) => name === simpleName(choices[0]));
    if (index < 0 || value.kind === "range") return undefined;
    if (value.kind !== "open") actuals[index] = value;
  }

  let clashes = 0;
  for (const [index, { type, isOptional }] of formals.entries()) {
    const actual = actuals[index];
    if (!actual && isOptional) continue;
    const fitting = actual
      ? meaningsOf(context, scope, actual).filter((meaning) => fits(meaning.type, type))
      : [];
    if (fitting.length === 0) return undefined;
    if (fitting.every((meaning) => isType(meaning.type) && flavourClashes([meaning.type], [type]) > 0))
      clashes++;
  }
  return { type: returns ?? { kind: "nothing" }, routine, actuals, clashes };
}

/** The operators that the types of the operands bring with them. */
function predefinedCalls(context: Context, scope: Scope, { name, items, at }: Site): Meaning[] {
  if (!name.startsWith('"') && name !== "minimum" && name !== "maximum") return [];
  const operator = name.replaceAll('"', "");
  const actuals = items.map(({ value }) => value);
  const operands = actuals.map((actual) => meaningsOf(context, scope, actual));
  if (operator === "&" && actuals.length === 2) return [{ type: { kind: "joined", operands }, actuals }];

  const known = operands.flatMap(typesOf);
  const types = known.length > 0 ? known : [standaloneType(operands.flat()) ?? BIT_VECTOR];
  if (known.length > 0 && !isRelation(operator)) types.push(BIT_VECTOR);

  const profiles: Profile[] = [];
  for (const type of new Map(types.map((type) => [type.base, type])).values()) {
    for (const profile of predefinedProfiles(operator, type)) {
      const isNew = !profiles.some((other) => sameBases(other, profile));
      if (
        isNew &&
        profile.length === operands.length + 1 &&
        operands.every((operand, index) => admits(operand, profile[index + 1]))
      )
        profiles.push(profile);
    }
  }

  return profiles.map((profile): Meaning => {
    const [type, ...rest] = profile;
    // An operator in the type's own package replaces the predefined one wherever the type is used.
    const replacement = homes
      .get(rest[0].base)
      ?.own(name)
      .find((entry) => sameBases(profileOf(entry), profile));
    if (replacement?.kind === "routine") return { type, routine: replacement, actuals };
    if (scope.gap === "operators" && rest[0].kind === "array" && isRelation(operator))
      throw new Unmodelled(`a package that is not given may define this ${name}`, at);
    return { type, operands: rest, actuals };
  });
}

const isRelation = (operator: string): boolean => ["=", "/=", "<", "<=", ">", ">="].includes(operator);

/** The type of a concatenation where the context names none: that of an operand, or else an array of its elements. */
function standaloneType(meanings: readonly Meaning[]): Type | undefined {
  const joined = meanings.map(({ type }) => type).find(({ kind }) => kind === "joined");
  if (!joined) return undefined;
  const parts: Type[] = [];
  const pending = [joined];
  for (const type of pending) {
    if (isType(type)) parts.push(type);
    else if (type.kind === "joined") pending.push(...type.operands.flat().map((meaning) => meaning.type));
  }
  return [...parts, ...parts.map((element) => vectorType("array", element))].find((type) =>
    fits(joined, type),
  );
}

/** Lower is better. Ties are ambiguous. */
function rankOf({ routine, operands, type, clashes = 0 }: Meaning, expected?: Type): number {
  if (routine) {
    const resultClashes = isType(type) ? flavourClashes([type], [expected]) : 0;
    // An explicit declaration hides a predefined one, and the design's own hides one that a later revision added.
    return (routine.isImplicit ? 250 : routine.native ? 200 : 100) + clashes + resultClashes;
  }
  if (!operands?.every(({ base }) => base.isUniversal) && !(isType(type) && type.base.isUniversal))
    return 300;
  // Literals are converted only where they must be.
  const isConverted = expected && isType(type) && type.base !== expected.base;
  return isConverted ? 400 : 0;
}

function best(meanings: readonly Meaning[], at: At, expected?: Type): Meaning {
  if (meanings.length === 1) return meanings[0];
  const ranked = meanings.toSorted((a, b) => rankOf(a, expected) - rankOf(b, expected));
  const [first] = ranked;
  const formalsOf = ({ routine }: Meaning): Type[] => routine?.formals.map(({ type }) => type) ?? [];
  const isRival = (other: Meaning): boolean => {
    if (
      rankOf(other, expected) !== rankOf(first, expected) ||
      (first.routine && other.routine === first.routine)
    )
      return false;
    // The Synopsys operators give the same bits under several types.
    return !(
      first.routine?.native &&
      first.routine.native === other.routine?.native &&
      sameBases(formalsOf(first), formalsOf(other))
    );
  };
  if (ranked.slice(1).some(isRival))
    throw new Unmodelled("this has several meanings: qualify it or its operands", at);
  if (first.clashes && ranked.some(({ operands }) => operands))
    throw new Unmodelled("this operator means one thing in VHDL-93 and another in VHDL-2008", at);
  return first;
}

/** The one meaning that has the expected type, or that the expression has by itself. */
export function resolve(
  context: Context,
  scope: Scope,
  node: Node,
  expected?: Type,
): Meaning & { type: Type } {
  const all = meaningsOf(context, scope, node);
  const wanted = expected ?? (all.some(({ type }) => isType(type)) ? undefined : standaloneType(all));
  const meanings = all.filter(({ type }) => (wanted ? fits(type, wanted) : isType(type)));
  if (meanings.length === 0) {
    const found = typesOf(all).map(nameOf)[0];
    const problem =
      wanted && found
        ? `expected a value of type ${nameOf(wanted)}, but found ${found}`
        : "the type of this is not clear";
    throw new Unmodelled(problem, node.at);
  }
  const meaning = best(meanings, node.at, wanted);
  return isType(meaning.type) ? (meaning as Meaning & { type: Type }) : { ...meaning, type: wanted! };
}

export function resolveProcedure(
  context: Context,
  scope: Scope,
  entries: readonly Entry[],
  site: Site,
): Meaning {
  const calls = callsOf(context, scope, entries, site, false);
  if (calls.length === 0) throw new Unmodelled(`no procedure ${site.name} takes these arguments`, site.at);
  return best(calls, site.at);
}
