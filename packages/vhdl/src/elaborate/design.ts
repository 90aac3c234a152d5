// Walks the hierarchy from its roots, and elaborates each architecture once for each set of generics that it gets.
import { beyond, invalid, LIMITS, Unmodelled } from "../limits.js";
import type {
  At,
  Binding,
  Concurrent,
  GenerateArm,
  Header,
  Node,
  Region,
  Unit,
  UnitOf,
} from "../syntax/ast.js";
import { constant } from "../terms.js";
import type { Process } from "../tree.js";
import type { Context } from "./context.js";
import { declareAll, stateEntry } from "./declare.js";
import { conditionOf } from "./evaluate.js";
import { bindGenerics, fingerprint } from "./generics.js";
import { type Actuals, actualsOf, Binder, portTypeOf, type Target } from "./instances.js";
import { Libraries } from "./libraries.js";
import { entriesOf } from "./lookup.js";
import { DeclarationFlow } from "./process-flow.js";
import { elaborateProcess } from "./processes.js";
import { type Entry, Scope } from "./scope.js";
import { isChosen, subjectOf } from "./statements.js";
import { rangeOf, requireBounds } from "./subtypes.js";
import { BOOLEAN, indexAt, lengthOf, wholeType } from "./types.js";
import { constantOf } from "./values.js";

interface Settings {
  readonly generics: ReadonlyMap<string, Node>;
  readonly top?: string;
  readonly twoValued: boolean;
  readonly onWarning?: (message: string) => void;
}

/** A concurrent statement takes at least as long as this many operators. */
const STATEMENT_WORK = 100;

type Architecture = UnitOf<"architecture">;
type Of<Kind extends Concurrent["kind"]> = Concurrent & { kind: Kind };

/** Elaboration that pauses after each declaration and process, so that a caller can stop it. */
type Steps = Generator<void, void>;

/** One elaboration of an architecture. */
interface Copy extends Pick<Target, "entity" | "architecture"> {
  /** The first instance that asked for it. */
  readonly instance: string;
  readonly depth: number;
}

/** Where a concurrent statement stands. */
interface Site {
  readonly copy: Copy;
  /** The labels from the architecture down, each after a dot. */
  readonly path: string;
  readonly specifications: readonly Binding[];
}

export class Elaborator {
  private readonly libraries: Libraries;
  private readonly context: Context;
  private readonly binder: Binder;
  private readonly architectures: readonly Architecture[];
  /** Per architecture, the fingerprints of its copies. */
  private readonly copies = new Map<Architecture, Set<string>>();
  private readonly found: (Omit<Process, "name"> & { readonly site: Site })[] = [];
  /** The alternatives of generates that were looked at. Those that no copy took have their place. */
  private readonly arms = new Map<GenerateArm, { readonly at: At; readonly path: string } | undefined>();
  private readonly excused = new Set<string>();

  constructor(
    private readonly units: readonly Unit[],
    private readonly resolutions: readonly string[],
    private readonly settings: Settings,
  ) {
    this.libraries = new Libraries(units, settings.twoValued, settings.onWarning);
    this.context = this.libraries.elaboration;
    this.architectures = units.filter((unit) => unit.kind === "architecture");
    this.binder = new Binder(
      this.libraries,
      units.flatMap((unit) => (unit.kind === "configuration" ? unit.bindings : [])),
    );
  }

  *run(): Steps {
    const { top } = this.settings;
    for (const unit of this.units) yield this.context.liveness.add(unit);
    this.context.liveness.skip(this.resolutions);

    if (top === undefined) yield* this.allRoots();
    for (const architecture of this.architectures)
      if (architecture.entity === top) yield* this.root(architecture);

    const mayBranch = (statement: Concurrent): boolean =>
      statement.kind !== "null" && !("isPlain" in statement && statement.isPlain);
    for (const [{ statements }, place] of this.arms) {
      if (place && statements.some(mayBranch))
        this.context.warn(
          `${place.path} is not generated with these generics, and is not analysed`,
          place.at,
        );
    }
  }

  /**
   * An entity is a root if nothing instantiates it, or if the user sets one of its generics. What is left after the
   * roots, as behind a generate that is switched off, becomes a root in its turn.
   */
  private *allRoots(): Steps {
    const { generics } = this.settings;
    const isSet = (architecture: Architecture): boolean =>
      this.libraries
        .partnersOf(architecture, "entity")
        .some((entity) => entity.generics.some(({ name }) => generics.has(name)));
    for (
      let left = this.architectures;
      left.length > 0;
      left = left.filter((unit) => !this.copies.has(unit))
    ) {
      const instantiated = new Set(
        left.flatMap((unit) => this.childrenOf(unit).filter((name) => name !== unit.entity)),
      );
      const roots = left.filter((unit) => !instantiated.has(unit.entity) || isSet(unit));
      for (const architecture of roots.length > 0 ? roots : left) yield* this.root(architecture);
    }
  }

  /** The processes so far. Unless elaboration is complete, any statement may yet turn out to run. */
  processes(isComplete: boolean): Process[] {
    if (!isComplete) for (const unit of this.units) this.context.liveness.skip(unit);
    const runElsewhere = [...this.context.liveness.spans];
    return this.found.map(({ site: { copy, path }, ...process }) => {
      const { entity, architecture, instance } = copy;
      const sibling = this.libraries.architecturesOf(entity).length > 1 ? `(${architecture.spelling})` : "";
      const which = this.copies.get(architecture)!.size > 1 && copy.depth > 0 ? `[${instance}]` : "";
      return { name: `${entity.spelling}${sibling}${which}${path}`, ...process, runElsewhere };
    });
  }

  /** The entities that the statements may instantiate. */
  private childrenOf({ declarations, statements }: Region, outer: readonly Binding[] = []): string[] {
    const specifications = [
      ...outer,
      ...declarations.filter((declaration) => declaration.kind === "binding"),
    ];
    return statements.flatMap((statement) => {
      if (statement.kind === "instance") return this.binder.entityNames(statement.unit, specifications);
      if (statement.kind === "choice")
        return statement.arms.flatMap((arm) => this.childrenOf(arm, specifications));
      return statement.kind === "block" || statement.kind === "for"
        ? this.childrenOf(statement, specifications)
        : [];
    });
  }

  /** For statements that are left out: nothing in them or below them may be called dead. */
  private excuse(statement: Concurrent, { specifications }: Site, error: Unmodelled): void {
    this.context.warn(
      `${error.message}, so this is not followed and nothing in it is called dead`,
      statement.at,
    );
    this.context.liveness.skip(statement);
    const names = new Set(this.childrenOf({ declarations: [], statements: [statement] }, specifications));
    for (const name of names) {
      for (const entity of this.excused.has(name) ? [] : this.libraries.everywhere(name)) {
        for (const part of [entity, ...this.libraries.architecturesOf(entity)]) {
          this.context.liveness.skip(part);
          for (const child of this.childrenOf(part)) names.add(child);
        }
      }
      this.excused.add(name);
    }
  }

  /** The result of evaluating something outside any process, or why there is none. */
  private tried<T>(evaluate: () => T): T | Unmodelled {
    try {
      return this.context.apart(new DeclarationFlow(), evaluate);
    } catch (error) {
      if (error instanceof Unmodelled) return error;
      throw error;
    }
  }

  private *root(architecture: Architecture): Steps {
    const entities = this.libraries.partnersOf(architecture, "entity");
    if (entities.length === 0)
      throw invalid(`the entity ${architecture.entity} is not known`, architecture.at, "Give its file too");
    for (const entity of entities) {
      const outer = this.libraries.scopeOf(entity);
      const given = (name: string): Node | undefined => this.settings.generics.get(name);
      const scope = new Scope(outer).label(entity.name);
      this.declareHeader(scope, entity, {
        generics: (name) => given(name) && { node: given(name)!, scope },
        portType: () => undefined,
      });

      for (const { name, spelling, at } of entity.generics.filter(({ name }) => given(name))) {
        const [entry] = scope.own(name);
        const problem =
          entry.kind === "value" ? entry.get().untracked : "error" in entry ? entry.error.message : undefined;
        if (problem) throw invalid(problem, at, `Correct the value of the generic ${spelling}`);
      }
      yield* this.copy(scope, { entity, architecture, instance: entity.spelling, depth: 0 });
    }
  }

  private declareHeader(scope: Scope, header: Header, actuals: Actuals): void {
    const { context } = this;
    bindGenerics(context, scope, header.generics, actuals.generics);
    header.ports.forEach((port, position) => {
      const entry = this.tried(() =>
        stateEntry(context, port, portTypeOf(context, scope, header, position, actuals), "design"),
      );
      if (entry instanceof Unmodelled) context.liveness.skip(port);
      scope.define(port.name, entry instanceof Unmodelled ? { kind: "failed", error: entry } : entry);
    });
  }

  private *copy(scope: Scope, copy: Copy): Steps {
    const { entity, architecture } = copy;
    const known = this.copies.get(architecture) ?? new Set<string>();
    const key = `${entity.at.file}:${entity.at.line} ${fingerprint(scope, entity.generics, entity.ports)}`;
    if (known.has(key)) return;
    this.copies.set(architecture, known.add(key));

    const site = { copy, path: "", specifications: [] };
    yield* this.region(scope, entity, site);
    yield* this.region(
      new Scope(this.libraries.scopeOf(architecture, scope)).label(architecture.name),
      architecture,
      site,
    );
  }

  private *region(scope: Scope, { declarations, statements }: Region, outer: Site): Steps {
    for (const declaration of declarations) yield declareAll(this.context, scope, [declaration], "design");
    const specifications = [...scope.bindings, ...outer.specifications];

    for (const statement of statements) {
      const site = {
        ...outer,
        specifications,
        path: `${outer.path}.${statement.label ?? `line${statement.at.line}`}`,
      };
      this.tried(() => this.context.spend(STATEMENT_WORK, statement.at));
      if (statement.kind === "process") this.process(scope, statement, site);
      else if (statement.kind === "null") this.context.liveness.skip(statement);
      else if (statement.kind === "block") yield* this.block(scope, statement, site);
      else if (statement.kind === "for") yield* this.forGenerate(scope, statement, site);
      else if (statement.kind === "choice") yield* this.choiceGenerate(scope, statement, site);
      else yield* this.instance(scope, statement, site);
      yield;
    }
  }

  private process(scope: Scope, process: Of<"process">, site: Site): void {
    const body = elaborateProcess(this.context, scope, process);
    if (body) this.found.push({ file: process.at.file, line: process.at.line, body, site });
  }

  private *block(outer: Scope, block: Of<"block">, site: Site): Steps {
    const { context } = this;
    const scope = new Scope(outer).label(block.label);
    this.declareHeader(scope, block, actualsOf(context, outer, block));
    if (block.guard) {
      context.liveness.skip(block.guard);
      const guard = {
        kind: "object",
        class: "signal",
        mode: "in",
        name: "guard",
        spelling: "guard",
        subtype: block.guard,
        at: block.at,
      } as const;
      scope.define("guard", stateEntry(context, guard, BOOLEAN, "design"));
    }
    yield* this.region(scope, block, site);
  }

  private *forGenerate(outer: Scope, generate: Of<"for">, site: Site): Steps {
    const { iteration, label, at } = generate;
    const copyWith = (parameter: Entry, path: string): Steps => {
      const scope = new Scope(outer).label(label);
      scope.define(iteration.name, parameter);
      return this.region(scope, generate, { ...site, path });
    };

    const found = this.tried(() => {
      const bounds = requireBounds(this.context, outer, iteration.range.node);
      const range = rangeOf(bounds, at);
      if (lengthOf(range) > LIMITS.elements) throw beyond("the range of this generate", LIMITS.elements, at);
      this.context.spend((lengthOf(range) * STATEMENT_WORK) / 4, at);
      return { range, type: wholeType(bounds.type) };
    });
    if (found instanceof Unmodelled) {
      // One copy stands for all, with a parameter of which nothing is known.
      this.context.liveness.skip(iteration);
      return yield* copyWith(
        { kind: "failed", error: new Unmodelled(found.message, found.place) },
        site.path,
      );
    }

    const { range, type } = found;
    for (let position = 0; position < lengthOf(range); position++) {
      const index = indexAt(range, position);
      yield* copyWith(
        { kind: "value", type, get: () => ({ type, cells: [constant(index)] }) },
        `${site.path}(${index})`,
      );
    }
  }

  private *choiceGenerate(outer: Scope, { selector, arms, label, at }: Of<"choice">, site: Site): Steps {
    const { context } = this;
    const isTaken = ({ condition, choices }: GenerateArm): boolean => {
      if (choices)
        return constantOf(isChosen(context, outer, subjectOf(context, outer, selector!), choices), at) === 1n;
      return !condition || constantOf(conditionOf(context, outer, condition), at) === 1n;
    };

    for (const arm of arms) {
      const answer = this.tried(() => isTaken(arm));
      if (answer instanceof Unmodelled) {
        context.warn(`${answer.message}, so this alternative is analysed as if it were generated`, at);
        context.liveness.skip([selector, arm.condition, arm.choices]);
      }
      if (answer || !this.arms.has(arm))
        this.arms.set(arm, answer ? undefined : { at, path: `${site.copy.entity.spelling}${site.path}` });
      if (answer) yield* this.region(new Scope(outer).label(label), arm, site);
      if (answer === true) return;
    }
  }

  private *instance(scope: Scope, instance: Of<"instance">, site: Site): Steps {
    const { keyword, unit, genericMap, portMap, at } = instance;
    const entries =
      keyword || genericMap || portMap
        ? []
        : this.tried(() => entriesOf(scope, unit.kind === "apply" ? unit.prefix : unit));
    const isCall =
      entries instanceof Unmodelled
        ? unit.kind === "apply"
        : entries.length > 0 && entries[0].kind !== "component";
    if (isCall) {
      const statements = [{ kind: "call" as const, call: unit, at: { ...at, endLine: at.line } }];
      return this.process(scope, { kind: "process", declarations: [], statements, mayWait: true, at }, site);
    }

    const targets = this.tried(() => this.binder.targetsOf(scope, instance, site.specifications));
    if (targets instanceof Unmodelled) return this.excuse(instance, site, targets);
    if (targets.length === 0 && genericMap) this.context.liveness.skip(genericMap);

    for (const { entity, architecture, ...actuals } of targets) {
      const depth = site.copy.depth + 1;
      if (depth > LIMITS.nesting)
        return this.excuse(instance, site, beyond("the nesting of instances", LIMITS.nesting, at));
      if ((this.copies.get(architecture)?.size ?? 0) >= LIMITS.copies)
        return this.excuse(
          instance,
          site,
          beyond(`the number of different copies of ${entity.spelling}`, LIMITS.copies, at),
        );
      const inner = new Scope(this.libraries.scopeOf(entity)).label(entity.name);
      this.declareHeader(inner, entity, actuals);
      yield* this.copy(inner, { entity, architecture, instance: `${site.copy.instance}${site.path}`, depth });
    }
  }
}
