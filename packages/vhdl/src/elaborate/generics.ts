// Gives the generics of an entity, a component, a block or a package their actuals.
import { Unmodelled } from "../limits.js";
import type { Association, FormalGeneric, Generic, Node } from "../syntax/ast.js";
import type { Context } from "./context.js";
import { constantEntry } from "./declare.js";
import { entriesOf, simpleName } from "./lookup.js";
import { DeclarationFlow } from "./process-flow.js";
import type { Entry, GenericMap, Scope } from "./scope.js";
import { subtypeOf } from "./subtypes.js";
import type { Type } from "./types.js";

/** The name that a formal such as `data(3 downto 0)` starts with. */
function rootOf(formal: Node): string {
  return formal.kind === "apply" || formal.kind === "select" ? rootOf(formal.prefix) : simpleName(formal);
}

export function mapOf(items: readonly Association[] = [], scope: Scope): GenericMap {
  return (name, position) => {
    const isPositional = items[position]?.choices.length === 0;
    const item = isPositional
      ? items[position]
      : items.find(({ choices }) => choices[0] && rootOf(choices[0]) === name);
    if (!item || item.value.kind === "open") return undefined;
    if (isPositional || item.choices[0].kind === "name") return { node: item.value, scope };
    const { at } = item.value;
    const operand: Node = { kind: "aggregate", items: [...items], at };
    return { node: { kind: "unsupported", construct: "an association in parts", operand, at }, scope };
  };
}

export function bindGenerics(
  context: Context,
  scope: Scope,
  generics: readonly Generic[],
  map: GenericMap,
): void {
  generics.forEach((generic, position) => {
    const { name, initial } = generic;
    const actual = map(name, position);
    const entries = (): readonly Entry[] => {
      if (generic.kind === "formal") return formalEntries(context, generic, actual);
      const source = actual ?? (initial && { node: initial, scope });
      return [
        constantEntry(
          context,
          generic,
          subtypeOf(context, scope, generic.subtype),
          source,
          "give it one, as with --generic NAME=VALUE",
        ),
      ];
    };
    try {
      for (const entry of context.apart(new DeclarationFlow(), entries)) scope.define(name, entry);
    } catch (error) {
      if (!(error instanceof Unmodelled)) throw error;
      context.liveness.skip([generic, actual?.node]);
      const isSubprogram = generic.kind === "formal" && generic.class === "subprogram";
      scope.define(name, {
        kind: isSubprogram ? "opaque" : "failed",
        error: new Unmodelled(error.message, error.place),
      });
    }
  });
}

function formalEntries(
  context: Context,
  generic: FormalGeneric,
  actual: ReturnType<GenericMap>,
): readonly Entry[] {
  if (!actual) throw new Unmodelled(`the generic ${generic.class} ${generic.name} has no actual`, generic.at);
  const { node, scope } = actual;
  if (generic.class === "type") return [{ kind: "type", type: subtypeOf(context, scope, node) }];

  // Code that is skipped calls the subprogram by the formal's name, which says nothing of the actual.
  if (generic.class === "subprogram") context.liveness.skip(node);
  const entries = entriesOf(scope, node);
  if (entries.length === 0) throw new Unmodelled(`this actual of ${generic.name} is not modelled`, node.at);
  return entries;
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

function identityOf(object: object): number {
  if (!identities.has(object)) identities.set(object, identityCount++);
  return identities.get(object)!;
}

function describe(type: Type): string {
  if (type.kind === "record") return `(${type.fields.map((field) => describe(field.type)).join()})`;
  const range = type.kind === "scalar" ? type : type.range;
  const own = `${identityOf(type.base)} ${range?.min} ${range?.max} ${range?.descending}`;
  return type.kind === "array" ? `${own} of ${describe(type.element)}` : own;
}

/** Text that is the same for two scopes only if these names mean the same in both. Signals count by their subtypes. */
export function fingerprint(scope: Scope, generics: readonly Generic[], ports: readonly Generic[]): string {
  const describeEntry = (entry: Entry, isPort: boolean): string => {
    if (entry.kind === "type") return describe(entry.type);
    if (entry.kind === "failed" || entry.kind === "opaque") return "?";
    if (entry.kind !== "value") return `#${identityOf(entry)}`;
    if (isPort) return describe(entry.type);
    const { type, cells, untracked } = entry.get();
    return `${describe(type)} = ${untracked ? "?" : cells.map(({ min }) => min).join()}`;
  };
  const of = (names: readonly Generic[], isPort: boolean): string[] =>
    names.flatMap(({ name }) => scope.own(name).map((entry) => describeEntry(entry, isPort)));
  return [...of(generics, false), ...of(ports, true)].join(";");
}
