import type { InputError } from "@atspeed/circuit";
import { LIMITS, quote, someOf } from "@atspeed/text";
import type { Cell, CellLibrary } from "../cells/cell.js";
import { genericCell } from "../cells/generic.js";
import { widthOf } from "../netlist/bits.js";
import { Module } from "../netlist/module.js";
import type { Netlist } from "../netlist/netlist.js";
import type { Size } from "./flat.js";

export interface CellOptions {
  /** From `parseLiberty`. The first that has a cell gives it. */
  readonly libraries?: readonly CellLibrary[];
  /** By default, the module that nothing instantiates. */
  readonly top?: string;
  /** Cells or modules whose outputs are unknown. `*` stands for any text. */
  readonly blackBoxes?: readonly string[];
  /** For a cell that the libraries lack, the one to use in its place. */
  readonly cellAliases?: ReadonlyMap<string, string>;
}

/** The module that `flatten` starts from. */
export function topModule(netlist: Netlist, options: CellOptions = {}): Module {
  return netlist.module(new Resolver(netlist, options).chooseTop().name);
}

/** What a type's name stands for. */
export type Definition = Module | Cell | "black box" | "dff" | "missing";

/** Black boxes come first, then library cells, the file's own modules, and generic cells. */
export class Resolver {
  readonly #known = new Map<string, Definition>();
  readonly #boxes: RegExp[];

  constructor(
    readonly netlist: Netlist,
    readonly options: CellOptions,
  ) {
    this.#boxes = (options.blackBoxes ?? []).map(
      (pattern) => new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`),
    );
  }

  definitionOf(type: string): Definition {
    let definition = this.#known.get(type);
    if (!definition) this.#known.set(type, (definition = this.#find(type)));
    return definition;
  }

  /** The top module and its flattened size, once its hierarchy is known to be finite and within the limits. */
  top(): { top: Module; size: Size } {
    const top = this.chooseTop();
    if (top.failure) throw top.failure;
    return { top, size: this.#measure(top, [], new Map()) };
  }

  missingCell(type: string, line: number): InputError {
    const { libraries = [] } = this.options;
    const family = (name: string): string => name.replace(/(_X?|X)\d{1,2}(?=(_[A-Z]+)?$)/i, "");
    const sibling = libraries
      .flatMap((library) => library.cellNames)
      .find((name) => family(name) === family(type));
    const remedy = `Give the library that defines it with \`libraries\` or \`cells\`, or take its outputs as unknown with \`blackBoxes: ${type}\``;
    const others = [...this.#known].filter(
      ([name, found]) => found === "missing" && name !== type && !looksPhysical(name),
    );
    const problem = this.netlist.modules.has(type) ? "is an empty module" : "is not defined";
    return this.netlist.error(
      `cell ${quote(type)} ${problem}${others.length > 0 ? ` (also missing: ${someOf(others.map(([name]) => name))})` : ""}`,
      sibling
        ? `${remedy}; if it differs from ${sibling} only in strength, use \`cellAliases: ${type}=${sibling}\``
        : remedy,
      line,
    );
  }

  #find(type: string): Definition {
    // A copy for other parameters is replaced by whatever replaces its module.
    const written = this.netlist.modules.get(type)?.copyOf?.name ?? type;
    if (this.#boxes.some((pattern) => pattern.test(written))) return "black box";
    const name = this.options.cellAliases?.get(written) ?? written;
    for (const library of this.options.libraries ?? []) {
      const cell = library.cell(name);
      if (cell) return name === type ? cell : renamed(cell, type);
    }

    const module = this.netlist.modules.get(name === written ? type : name);
    const isStub =
      module?.instanceTable.length === 0 &&
      module.joins.length === 0 &&
      module.ports.some((port) => port.direction === "output");
    if (module?.isBlackBox) return genericCell(name) ?? "black box";
    if (module && !module.failure && !isStub) return module;

    const builtIn =
      name.toLowerCase() === "dff" && (!module || module.isIscasDff) ? "dff" : genericCell(name);
    if (builtIn || !module?.failure) return builtIn ?? "missing";
    return onlyWatches(module) ? { name, origin: "generic", pins: [], outputs: [], states: [] } : module;
  }

  chooseTop(): Module {
    const { netlist } = this;
    const all = [...netlist.modules.values()];
    if (all.length === 0) throw netlist.error("the file holds no module", "Check that it is the right file");
    if (this.options.top !== undefined) return netlist.module(this.options.top);
    if (all.length === 1) return all[0];

    const marked = all.filter((module) => module.markedTop);
    const unused = unusedModules(all);
    const own = unused.filter((module) => !module.isSupport);
    // Asked only where it decides, since a library works out each cell that it is asked for.
    const real = (modules: Module[]): Module[] =>
      modules.length > 1 ? modules.filter((module) => this.#isItself(module)) : modules;

    const choices = [() => marked, () => real(own), () => own, () => real(unused), () => unused];
    const candidates = choices.reduce<Module[]>((found, next) => (found.length > 0 ? found : next()), []);
    if (candidates.length <= 1) return candidates.at(0) ?? all[0];

    const problem = `several modules could be the top: ${someOf(candidates.map((module) => module.name))}`;
    throw netlist.error(problem, "Choose one with `top`", candidates[1].line);
  }

  /** Whether no cell or black box takes its place. */
  #isItself(module: Module): boolean {
    return this.definitionOf(module.name) === module;
  }

  /** Sizes a module as if flattened, without flattening it, so that a huge hierarchy is refused at once. */
  #measure(module: Module, above: Module[], sizes: Map<Module, Measure>): Measure {
    const table = module.instanceTable;
    const size = {
      instances: table.length,
      nets: module.bits.length + module.joins.length / 3,
      pins: 0,
      depth: 1,
    };
    const chain = [...above, module];
    table.forEach((type, instance) => {
      const range = table.details.size > 0 ? table.details.get(instance)?.range : undefined;
      const copies = range ? widthOf(range) : 1;
      size.instances += copies - 1;

      const inner = typeof type === "string" ? this.definitionOf(type) : type;
      // What is connected is a bound for all but a cell, whose open pins take room too.
      const connected = table.ends.items[instance] - table.starts.items[instance];
      const isCell = typeof inner !== "string" && !(inner instanceof Module) && inner.origin !== "box";
      size.pins += isCell ? copies * inner.pins.length : connected;
      if (!(inner instanceof Module)) return;

      const line = table.lines.items[instance];
      if (inner.failure) throw inner.failure;
      if (chain.includes(inner))
        throw this.netlist.error(`module ${quote(inner.name)} contains itself`, "Remove the recursion", line);
      if (chain.length + (sizes.get(inner)?.depth ?? 1) > LIMITS.nesting) {
        throw this.netlist.error(
          `modules are nested more than ${LIMITS.nesting} deep, which is the limit`,
          "Flatten the design",
          line,
        );
      }
      const { instances, nets, pins, depth } = sizes.get(inner) ?? this.#measure(inner, chain, sizes);
      size.instances += copies * instances;
      size.nets += copies * nets;
      size.pins += copies * pins;
      size.depth = Math.max(size.depth, depth + 1);
    });
    const isTooLarge = Math.max(size.instances, size.nets) > LIMITS.flattenedSize;
    if (isTooLarge || size.pins > LIMITS.flattenedPins) {
      const limit = isTooLarge ? `${LIMITS.flattenedSize} instances or nets` : `${LIMITS.flattenedPins} pins`;
      const problem = `module ${quote(module.name)} flattens to more than ${limit}, which is the limit`;
      throw this.netlist.error(problem, "Test it block by block, with `top` or `blackBoxes`", module.line);
    }
    sizes.set(module, size);
    return size;
  }
}

interface Measure extends Size {
  depth: number;
}

/** Its timing stays unread until it is needed. */
function renamed(cell: Cell, name: string): Cell {
  return Object.defineProperties(
    {},
    { ...Object.getOwnPropertyDescriptors(cell), name: { value: name, enumerable: true } },
  ) as Cell;
}

/** A module without ports, such as a testbench or Vivado's `glbl`, is no part of the design if any other has some. */
function unusedModules(all: readonly Module[]): Module[] {
  const withPorts = all.filter((module) => !module.isPortless);
  const design = withPorts.length > 0 ? withPorts : all;

  const used = new Set<unknown>();
  for (const module of design) {
    for (const name of module.mentions ?? []) if (name !== module.name) used.add(name);
    module.instanceTable.forEach((type) => {
      if (type !== module.name) used.add(type);
    });
  }
  for (const { name, copyOf } of design) if (copyOf && used.has(name)) used.add(copyOf.name);
  return design.filter((module) => !used.has(module.name) && !module.copyOf);
}

/** Whether a behavioural module cannot act on the chip, as it has only inputs and overrides nothing. */
function onlyWatches({ ports, isPortless, mentions }: Module): boolean {
  const hasOnlyInputs =
    isPortless || (ports.length > 0 && ports.every(({ direction }) => direction === "input"));
  const drives = ["force", "defparam", "assign", "tran", "alias"].some((word) => mentions?.has(word));
  return hasOnlyInputs && !!mentions && !drives;
}

/** Fillers, taps, end caps, decoupling capacitors and antenna diodes. */
export function looksPhysical(type: string): boolean {
  return /fill|tap|decap|dcap|endcap|antenna|diode|corner/i.test(type);
}
