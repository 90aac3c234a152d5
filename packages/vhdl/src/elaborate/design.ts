import { STANDARD_PACKAGES } from "../library/packages.js";
import { invalid, LIMITS, tooLarge } from "../limits.js";
import type { At, Body, Concurrent, Node, Region, Unit } from "../syntax/ast.js";
import { constant } from "../terms.js";
import type { Process } from "../tree.js";
import { Context } from "./context.js";
import { declareAll } from "./declare.js";
import { DeclarationFlow, ProcessFlow } from "./process-flow.js";
import { Scope } from "./scope.js";
import { runStatements } from "./statements.js";
import { rangeOf, requireBounds, staticInteger } from "./subtypes.js";
import { BOOLEAN, indexAt, lengthOf } from "./types.js";

interface Settings {
  readonly generics: ReadonlyMap<string, Node>;
  readonly twoValued: boolean;
  readonly onWarning?: (message: string) => void;
}

/** Elaborates each architecture by itself. Packages are elaborated when first used, so files may come in any order. */
export class Elaborator {
  readonly processes: Process[] = [];
  private readonly context: Context;
  private readonly packages = new Map<string, Scope>();

  constructor(
    private readonly units: readonly Unit[],
    private readonly settings: Settings,
  ) {
    this.context = new Context(
      settings.twoValued,
      (...name) => this.findPackage(...name),
      settings.onWarning,
    );
  }

  architecture(architecture: Unit & { kind: "architecture" }): void {
    const { context } = this;
    const { at } = architecture;
    const entity = this.find("entity", architecture.entity);
    if (entity?.kind !== "entity")
      throw invalid(`the entity ${architecture.entity} is not known`, at, "Give its file too");
    context.work = 0;
    const scope = this.newScope(at);
    declareAll(context, scope, entity.context, "design");
    for (const generic of entity.generics) {
      const initial = this.settings.generics.get(generic.name) ?? generic.initial;
      if (initial) declareAll(context, scope, [{ ...generic, initial }], "design");
      else {
        const error = invalid(
          `the generic ${generic.spelling} has no value`,
          generic.at,
          "Give it one, as with --generic NAME=VALUE",
        );
        scope.define(generic.name, { kind: "failed", error });
      }
    }
    const hasSiblings = this.units.some(
      (unit) => unit !== architecture && "entity" in unit && unit.entity === entity.name,
    );
    const name = hasSiblings ? `${entity.spelling}(${architecture.spelling})` : entity.spelling;
    this.region(scope, entity, name);
    this.region(new Scope(scope), architecture, name);
  }

  private find(kind: Unit["kind"], name: string): Unit | undefined {
    const [unit, twin] = this.units.filter((unit) => unit.kind === kind && unit.name === name);
    if (twin) throw invalid(`the ${kind} ${name} is declared twice`, twin.at, "Give only one of them");
    return unit;
  }

  private newScope(at: At): Scope {
    const scope = new Scope();
    scope.use(this.findPackage("std", "standard", at)!);
    return scope;
  }

  private findPackage(library: string, name: string, at: At): Scope | undefined {
    const make = STANDARD_PACKAGES.get(`${library}.${name}`);
    const key = make ? `${library}.${name}` : name;
    if (make && !this.packages.has(key)) this.packages.set(key, make());
    const unit = this.packages.has(key) ? undefined : this.find("package", name);
    if (unit) {
      const scope = this.newScope(at);
      this.packages.set(key, scope);
      const elaborate = (): void => {
        for (const part of [unit, this.find("package body", name)]) {
          if (!part || !("context" in part)) continue;
          const inner = part === unit ? scope : new Scope(scope);
          declareAll(this.context, inner, [...part.context, ...part.declarations], "design");
          // The body gives deferred constants their values, and shows nothing else.
          for (const [name, entries] of inner.entries) {
            if (scope.entries.get(name)?.[0].kind === "failed") scope.entries.set(name, entries);
          }
        }
      };
      this.context.nested(at, () => this.context.inFlow(new DeclarationFlow(), elaborate), 4);
    }
    return this.packages.get(key);
  }

  private region(scope: Scope, { declarations, statements }: Region, path: string): void {
    declareAll(this.context, scope, declarations, "design");
    for (const statement of statements) {
      const name = `${path}.${statement.label ?? `line${statement.at.line}`}`;
      this.context.spend(20, statement.at);
      if (statement.kind === "process") this.process(new Scope(scope), statement, name, statement.at);
      else if (statement.kind === "block") this.block(scope, statement, name);
      else this.instance(scope, statement, name);
    }
  }

  private block(scope: Scope, block: Concurrent & { kind: "block" }, name: string): void {
    const { context } = this;
    if (block.if && staticInteger(context, scope, block.if, BOOLEAN) === 0n) {
      return context.warn(`${name} is not generated with these generics, and is not analysed`, block.at);
    }
    if (!block.for) return this.region(new Scope(scope), block, name);
    const { node } = block.for.range;
    const bounds = requireBounds(context, scope, node);
    const range = rangeOf(bounds, node);
    if (lengthOf(range) > LIMITS.elements)
      throw tooLarge("the range of this generate", LIMITS.elements, block.at);
    for (let position = 0; position < lengthOf(range); position++) {
      const index = indexAt(range, position);
      const inner = new Scope(scope);
      context.spend(1, block.at);
      inner.define(block.for.name, {
        kind: "value",
        get: () => ({ type: bounds.type, cells: [constant(index)] }),
      });
      this.region(inner, block, `${name}(${index})`);
    }
  }

  private instance(scope: Scope, { call, at }: Concurrent & { kind: "instance" }, name: string): void {
    if (call && (call.kind !== "name" || scope.find(call.name).length > 0)) {
      const statements = [{ kind: "call" as const, call, at: { ...at, endLine: at.line } }];
      return this.process(scope, { declarations: [], statements }, name, at);
    }
    this.context.warn(
      "this instance is not followed: its outputs are arbitrary, and its generic map is not applied",
      at,
    );
  }

  private process(scope: Scope, body: Body, name: string, at: At): void {
    const { context } = this;
    declareAll(context, scope, body.declarations, "process");
    // A wait at either end stands for the sensitivity list. The first activation does not pass a closing one.
    const [first] = body.statements;
    const opening = first?.kind === "wait" ? first : undefined;
    const statements =
      body.statements.at(-1)?.kind === "wait" && !opening ? body.statements.slice(0, -1) : body.statements;
    const flow = new ProcessFlow();
    context.inFlow(flow, () => runStatements(context, scope, statements, { loops: [], opening }));
    this.processes.push({ name, file: at.file, line: at.line, body: flow.statements });
  }
}
