// What an instance stands for: which architectures, with which generics. Where the sources leave a choice, as
// between the architectures of an entity or between configurations, it stands for all, so that nothing is dead that
// one of them runs.
import { Unmodelled } from "../limits.js";
import type { Aspect, Binding, Concurrent, Header, Node, UnitOf } from "../syntax/ast.js";
import type { Context } from "./context.js";
import { bindGenerics, mapOf } from "./generics.js";
import type { Libraries } from "./libraries.js";
import { entriesOf, simpleName } from "./lookup.js";
import { type GenericMap, Scope } from "./scope.js";
import { prefixType, subtypeOf } from "./subtypes.js";
import { constrained, isConstrained, type Type } from "./types.js";

/** The actuals of an entity or a block. */
export interface Actuals {
  readonly generics: GenericMap;
  /** The subtype of what a port is connected to, which an unconstrained port takes its bounds from. */
  readonly portType: (name: string, position: number) => Type | undefined;
}

export interface Target extends Actuals {
  readonly entity: UnitOf<"entity">;
  readonly architecture: UnitOf<"architecture">;
}

export function actualsOf(
  context: Context,
  scope: Scope,
  { genericMap, portMap }: Pick<Aspect, "genericMap" | "portMap">,
): Actuals {
  const ports = mapOf(portMap, scope);
  if (portMap) context.liveness.skip(portMap);
  return {
    generics: mapOf(genericMap, scope),
    portType: (name, position) => {
      const actual = ports(name, position);
      return actual && prefixType(context, scope, actual.node);
    },
  };
}

export function portTypeOf(
  context: Context,
  scope: Scope,
  { ports }: Header,
  position: number,
  actuals: Actuals,
): Type {
  const { name, spelling, subtype, at } = ports[position];
  const declared = subtypeOf(context, scope, subtype);
  if (isConstrained(declared)) return declared;
  const actual = actuals.portType(name, position);
  if (actual?.base !== declared.base)
    throw new Unmodelled(`no instance gives the port ${spelling} its bounds`, at);
  return constrained(declared, actual, at);
}

export class Binder {
  constructor(
    private readonly libraries: Libraries,
    /** Those of all configuration declarations. */
    private readonly bindings: readonly Binding[],
  ) {}

  /** Throws if it cannot be told. `specifications` are those of the enclosing regions. */
  targetsOf(
    scope: Scope,
    instance: Concurrent & { kind: "instance" },
    specifications: readonly Binding[],
  ): Target[] {
    const context = this.libraries.elaboration;
    const actuals = actualsOf(context, scope, instance);
    if (instance.keyword === "entity" || instance.keyword === "configuration")
      return this.named(scope, instance, actuals);

    const name = simpleName(instance.unit);
    const [component] = entriesOf(scope, instance.unit);
    if (component?.kind !== "component") throw new Unmodelled(`${name} is not a component`, instance.at);
    const { header } = component;
    const local = new Scope(component.scope);
    bindGenerics(context, local, header.generics, actuals.generics);

    // By default each generic and port of the entity is connected to the component's of the same name.
    const byName: Actuals = {
      generics: (name) => {
        const position = header.generics.findIndex((generic) => generic.name === name);
        const hasValue =
          position >= 0 && (actuals.generics(name, position) ?? header.generics[position].initial);
        return hasValue ? { node: { kind: "name", name, at: instance.at }, scope: local } : undefined;
      },
      portType: (name) => {
        const position = header.ports.findIndex((port) => port.name === name);
        return position < 0 ? undefined : portTypeOf(context, local, header, position, actuals);
      },
    };
    const bound = ({ aspect }: Binding): Target[] => {
      const around = new Scope(scope);
      around.gap ??= "names";
      for (const generic of header.generics)
        for (const entry of local.own(generic.name)) around.define(generic.name, entry);
      if (aspect.portMap) context.liveness.skip(aspect.portMap);
      return this.named(around, aspect, {
        generics: aspect.genericMap ? mapOf(aspect.genericMap, around) : byName.generics,
        portType: aspect.portMap ? () => undefined : byName.portType,
      });
    };

    const label = instance.label?.toLowerCase() ?? "";
    const ofComponent = specifications.filter((binding) => binding.name === name);
    const specified =
      ofComponent.find(({ labels }) => labels.includes(label)) ??
      ofComponent.find(({ labels }) => labels.includes("all") || labels.includes("others"));
    const configured = this.bindings.filter(
      (binding) =>
        binding.name === name && binding.labels.some((other) => [label, "all", "others"].includes(other)),
    );
    // A configuration may add a generic map to what a specification binds.
    if (specified && configured.some(({ aspect }) => !aspect.keyword && aspect.genericMap))
      throw new Unmodelled("an incremental binding is not modelled", instance.at);
    return [
      ...(specified ? bound(specified) : this.named(scope, { unit: instance.unit }, byName)),
      ...configured.flatMap(bound),
    ];
  }

  /** The names of the entities that a unit's name may lead to, through bindings and configurations. */
  entityNames(unit: Node, specifications: readonly Binding[]): string[] {
    const name = simpleName(unit);
    const bound = [...specifications, ...this.bindings].filter((binding) => binding.name === name);
    const names = [name, ...bound.map(({ aspect }) => simpleName(aspect.unit))];
    return [
      ...names,
      ...names.flatMap((other) => this.libraries.find(["configuration"], other).map(({ entity }) => entity)),
    ];
  }

  private named(scope: Scope, { keyword, unit }: Aspect, actuals: Actuals): Target[] {
    const { libraries } = this;
    const path = unit.kind === "apply" ? unit.prefix : unit;
    const [prefix] = keyword && path.kind === "select" ? scope.find(simpleName(path.prefix)) : [];
    const library = prefix?.kind === "library" ? prefix.name : undefined;
    const name = simpleName(unit);
    const entities =
      keyword === "configuration"
        ? libraries
            .find(["configuration"], name, library)
            .flatMap((found) => libraries.partnersOf(found, "entity"))
        : keyword
          ? libraries.find(["entity"], name, library)
          : libraries.everywhere(name);

    const wanted = unit.kind === "apply" ? simpleName(unit.items[0].value) : undefined;
    return entities.flatMap((entity) =>
      libraries
        .architecturesOf(entity)
        .filter((architecture) => wanted === undefined || architecture.name === wanted)
        .map((architecture) => ({ entity, architecture, ...actuals })),
    );
  }
}
