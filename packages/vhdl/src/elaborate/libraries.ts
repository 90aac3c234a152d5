// Finds design units by name. A package is elaborated when it is first used, so files may come in any order.
import { STANDARD_CONTEXTS, standardPackage } from "../library/packages.js";
import { invalid, Unmodelled } from "../limits.js";
import type { Declaration, Unit, UnitOf } from "../syntax/ast.js";
import { type Catalogue, Context } from "./context.js";
import { declareAll } from "./declare.js";
import { elaboratePackage } from "./packages.js";
import { DeclarationFlow } from "./process-flow.js";
import { type Entry, type Namespace, Scope } from "./scope.js";

/** How many levels of the depth limit a package takes that is elaborated for another. */
const PACKAGE_LEVELS = 4;

export class Libraries implements Catalogue {
  readonly elaboration: Context;
  private readonly byName = new Map<string, Unit[]>();
  private readonly architectures = new Map<string, UnitOf<"architecture">[]>();
  private readonly packages = new Map<Unit, Entry>();
  private readonly names = new Map<Namespace, string | undefined>();
  private readonly entries = new Map<string | undefined, Entry>();

  constructor(units: readonly Unit[], twoValued: boolean, onWarning?: (message: string) => void) {
    this.elaboration = new Context(twoValued, this, onWarning);
    for (const unit of units) {
      if (unit.kind !== "architecture")
        this.byName.set(unit.name, [...(this.byName.get(unit.name) ?? []), unit]);
      else this.architectures.set(unit.entity, [...(this.architectures.get(unit.entity) ?? []), unit]);
    }
  }

  /** The units that a name in a library may be: those given for that library, or else those given for none. */
  find<Kind extends Unit["kind"]>(kinds: readonly Kind[], name: string, library?: string): UnitOf<Kind>[] {
    const units = (this.byName.get(name) ?? []).filter((unit): unit is UnitOf<Kind> =>
      kinds.includes(unit.kind as Kind),
    );
    const exact = units.filter((unit) => unit.library === library);
    return exact.length > 0
      ? exact
      : units.filter((unit) => unit.library === undefined || library === undefined);
  }

  /** The entities of this name in all libraries. */
  everywhere(name: string): UnitOf<"entity">[] {
    return (this.byName.get(name) ?? []).filter((unit) => unit.kind === "entity");
  }

  /** The entities of an architecture, or the bodies of a package. One in the same file rules out the others. */
  partnersOf<Kind extends Unit["kind"]>(unit: Unit, kind: Kind): UnitOf<Kind>[] {
    const found = this.find([kind], "entity" in unit ? unit.entity : unit.name, unit.library);
    const near = found.filter(({ at }) => at.file === unit.at.file);
    return near.length > 0 ? near : found;
  }

  architecturesOf(entity: UnitOf<"entity">): UnitOf<"architecture">[] {
    return (this.architectures.get(entity.name) ?? []).filter((unit) =>
      this.partnersOf(unit, "entity").includes(entity),
    );
  }

  library(name: string | undefined): Entry {
    if (!this.entries.has(name)) {
      const inside = { own: (unit: string) => this.packageIn(name, unit) };
      this.names.set(inside, name);
      this.entries.set(name, { kind: "library", name, inside });
    }
    return this.entries.get(name)!;
  }

  context(library: Namespace, name: string): readonly Declaration[] | undefined {
    const libraryName = this.names.get(library);
    return (
      STANDARD_CONTEXTS.get(`${libraryName}.${name}`) ??
      this.find(["context"], name, libraryName)[0]?.declarations
    );
  }

  /** The scope of a unit's context clause. */
  scopeOf(unit: Unit, parent?: Scope): Scope {
    const scope = new Scope(parent);
    if (!parent) {
      scope.define("work", this.library(unit.library));
      scope.define("std", this.library("std"));
      scope.use(standardPackage("std.standard")!);
    }
    declareAll(this.elaboration, scope, unit.context, "design");
    return scope;
  }

  private packageIn(library: string | undefined, name: string): Entry[] {
    const standard = standardPackage(`${library}.${name}`);
    if (standard) return [{ kind: "package", inside: standard }];

    const [unit, twin] = this.find(["package", "package instance"], name, library);
    if (!unit) return [];
    if (twin)
      throw invalid(
        `the package ${name} is declared twice`,
        twin.at,
        "Give only one of them, or give each a library, as with --library",
      );
    if (!this.packages.has(unit)) this.elaborate(unit);
    return [this.packages.get(unit)!];
  }

  private elaborate(unit: UnitOf<"package" | "package instance">): void {
    const context = this.elaboration;
    const [body, twin] = this.partnersOf(unit, "package body");
    if (twin) throw invalid(`the package ${unit.name} has two bodies`, twin.at, "Give only one of them");

    const announce = (entry: Entry): void => void this.packages.set(unit, entry);
    announce({
      kind: "failed",
      error: new Unmodelled(`the package ${unit.name} depends on itself`, unit.at),
    });
    const run = (): void =>
      elaboratePackage(
        context,
        this.scopeOf(unit),
        unit,
        () => body && [...body.context, ...body.declarations],
        announce,
      );
    try {
      context.apart(new DeclarationFlow(), () => context.nested(unit.at, run, PACKAGE_LEVELS));
    } catch (error) {
      if (!(error instanceof Unmodelled)) throw error;
      context.liveness.skip([unit, body]);
      announce({ kind: "failed", error });
    }
  }
}
