// An instance that sets a parameter on which the gates of its module depend gets a copy of that module, which is read
// again with those values. The instance keeps its list of parameters and the copy its declarations, so the text that is
// written back means the same.
import { InputError } from "@atspeed/circuit";
import type { Module, Netlist } from "@atspeed/design";
import { LIMITS } from "@atspeed/text";
import type { Overrides } from "./expressions/parameters.js";
import type { Expression } from "./expressions/value.js";
import { ModuleReader } from "./module-reader.js";
import type { Mark } from "./text/lexer.js";

/** Per parameter of an instance's module, where its value is written. */
type Values = Map<string, Mark>;

/** `readers` are those of the modules that have parameters or set any. */
export function specialise(netlist: Netlist, readers: readonly ModuleReader[]): void {
  new Specialiser(netlist, readers).run();
}

class Specialiser {
  readonly #originals: Map<string, ModuleReader>;
  /** By module and values, the name of the copy. */
  readonly #copies = new Map<string, string>();
  readonly #linked = new Set<ModuleReader>();
  #depth = 0;
  #textRead = 0;

  constructor(
    readonly netlist: Netlist,
    readers: readonly ModuleReader[],
  ) {
    this.#originals = new Map(readers.map((reader) => [reader.module.name, reader]));
  }

  run(): void {
    for (const reader of this.#originals.values()) this.#link(reader);
    this.#refuseFarDefparams();
    if (this.#copies.size > 0) this.#markTemplates();
  }

  /** Of the copies and their originals, those that no other module leads to. */
  #markTemplates(): void {
    const { modules } = this.netlist;
    const variants = new Set(
      [...modules.values()].flatMap((module) => (module.copyOf ? [module, module.copyOf] : [])),
    );
    const needed = new Set([...modules.values()].filter((module) => !variants.has(module)));

    // Iterating a set also visits what is added on the way.
    for (const { instanceTable, mentions = [] } of needed) {
      for (const type of new Set([...instanceTable.types, ...mentions])) {
        const inner = typeof type === "string" ? modules.get(type) : undefined;
        if (inner) needed.add(inner);
      }
    }
    for (const module of variants) module.isTemplate = !needed.has(module);
  }

  /** Points a module's instances to their copies. Only then is it known which of its own parameters matter. */
  #link(parent: ModuleReader): void {
    const { module } = parent;
    if (this.#linked.has(parent)) return;
    this.#linked.add(parent);
    if (module.failure) return;

    this.#depth++;
    try {
      if (this.#depth > LIMITS.nesting)
        throw this.netlist.error(
          `modules are nested more than ${LIMITS.nesting} deep, which is the limit`,
          "Check that none contains itself",
          module.line,
        );
      for (const [instance, values] of this.#valuesGivenBy(parent))
        this.#linkInstance(parent, instance, values);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      module.failure = module.text.obstacle = error;
    }
    this.#depth--;
  }

  /** A `defparam` that goes further than to an instance of its own module is not followed, and so must not matter. */
  #refuseFarDefparams(): void {
    const used = new Set([...this.#linked].flatMap(({ expressions }) => [...expressions.parameters.used]));
    for (const { lexer, module, defparams } of this.#linked) {
      for (const { path, mark } of defparams) {
        if (instanceOn(module, path) >= 0 || !used.has(path.at(-1)!)) continue;

        const problem = "this defparam names no instance of its own module";
        const error = lexer.error(problem, "Set the parameter where the instance is", mark);
        // From the top of the hierarchy down, it acts even if nothing uses the module in which it stands.
        if (path[0] !== module.name && this.netlist.modules.has(path[0])) throw error;
        module.text.obstacle = module.failure ??= error;
      }
    }
  }

  #valuesGivenBy(parent: ModuleReader): Map<number, Values> {
    const { lexer, module } = parent;
    const given = new Map<number, Values>();
    for (const { instance, mark } of parent.settings) {
      const child = this.#childOf(parent, instance);
      if (child)
        given.set(
          instance,
          lexer.detour(mark, () => listedValues(parent, child)),
        );
    }

    for (const { path, mark } of parent.defparams) {
      const instance = instanceOn(module, path);
      if (this.#childOf(parent, instance))
        given.set(instance, (given.get(instance) ?? new Map<string, Mark>()).set(path.at(-1)!, mark));
    }
    return given;
  }

  #childOf({ module }: ModuleReader, instance: number): ModuleReader | undefined {
    const type = module.instanceTable.types[instance];
    return typeof type === "string" ? this.#originals.get(type) : undefined;
  }

  #linkInstance(parent: ModuleReader, instance: number, values: Values): void {
    const child = this.#childOf(parent, instance)!;
    this.#link(child);
    const { parameters } = child.expressions;
    const matters = (name: string): boolean =>
      child.module.failure ? parameters.isSettable(name) : parameters.used.has(name);

    let copy: string;
    try {
      const overrides = new Map<string, Expression>();
      for (const [name, mark] of values)
        if (matters(name))
          overrides.set(
            name,
            parent.lexer.detour(mark, () => parent.expressions.parameters.wholeValue()),
          );
      if (overrides.size === 0) return;
      copy = this.#copyOf(child, overrides);
    } catch (error) {
      // The model of a memory may be given anything, as long as it stays a black box.
      if (child.module.failure && error instanceof InputError) return;
      throw error;
    }
    parent.module.instanceTable.types[instance] = copy;
  }

  #copyOf(original: ModuleReader, overrides: Overrides): string {
    const { lexer, module, expressions } = original;
    // What is given may come out otherwise at the width of the parameter, as `~0` does.
    const values = [...overrides].map(([name, value]) => {
      const widths = [value.width, 2 * value.width + 1];
      return [
        name,
        value.isSigned,
        ...widths.map((width) => expressions.constantBits(value, width, false).bits.join("")),
      ];
    });
    const key = JSON.stringify([module.name, values]);
    const known = this.#copies.get(key);
    if (known) return known;

    this.#textRead += original.length;
    if (this.#copies.size >= LIMITS.moduleCopies || this.#textRead > LIMITS.expandedText) {
      const problem = `parameters call for more than ${LIMITS.moduleCopies} copies of modules or ${LIMITS.expandedText} characters, which is the limit`;
      throw this.netlist.error(problem, "Synthesise the design first", module.line);
    }

    let name = `${module.name}_${this.#copies.size + 1}`;
    while (this.netlist.modules.has(name) || this.netlist.knowsType(name)) name += "_";
    const copy = this.netlist.newModule(name, module.line);
    const reader = lexer.detour(original.start, () => {
      const again = new ModuleReader(lexer, copy, overrides);
      again.read();
      return again;
    });

    // One that fails either way stays itself, so that it can be written back as it stands.
    const staysItself = copy.failure && module.failure;
    this.#copies.set(key, staysItself ? module.name : name);
    if (staysItself) return module.name;

    copy.copyOf = module;
    this.netlist.adopt(copy);
    this.#link(reader);
    if (copy.failure) copy.text.obstacle = copy.failure;
    return name;
  }
}

/** The instance of the module whose parameter a path names, or -1. */
function instanceOn({ name, instanceTable }: Module, path: readonly string[]): number {
  const isLocal = path.length === 2 || (path.length === 3 && path[0] === name);
  return isLocal ? instanceTable.find(path.at(-2)!) : -1;
}

/** Reads `#(.WIDTH(8))`, `#(8)` or `#8`. */
function listedValues({ lexer }: ModuleReader, child: ModuleReader): Values {
  const { settable } = child.expressions.parameters;
  const values: Values = new Map();
  lexer.expect("#");
  if (!lexer.accept("(")) return values.set(settable[0], lexer.mark());

  let position = 0;
  do {
    const isNamed = lexer.accept(".");
    const name = isNamed ? lexer.name() : settable[position++];
    if (isNamed) lexer.expect("(");
    if (!lexer.is(")") && !lexer.is(",")) values.set(name, lexer.mark());
    lexer.skipItem();
    if (isNamed) lexer.expect(")");
  } while (lexer.accept(","));
  return values;
}
