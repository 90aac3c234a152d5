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
    const remedy = `Give the library that defines it with \`libraries\`, or take its outputs as unknown with \`blackBoxes: ${type}\``;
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
    if (this.#boxes.some((pattern) => pattern.test(type))) return "black box";
    const name = this.options.cellAliases?.get(type) ?? type;
    for (const library of this.options.libraries ?? []) {
      const cell = library.cell(name);
      if (cell) return name === type ? cell : { ...cell, name: type };
    }
    const module = this.netlist.modules.get(name);
    const isStub =
      module?.instanceTable.length === 0 &&
      module.joins.length === 0 &&
      module.ports.some((port) => port.direction === "output");
    if (module && !module.failure && !isStub) return module;
    const builtIn =
      name.toLowerCase() === "dff" && (!module || looksLikeIscasDff(module)) ? "dff" : genericCell(name);
    return builtIn ?? (module?.failure ? module : "missing");
  }

  chooseTop(): Module {
    const { netlist } = this;
    const all = [...netlist.modules.values()];
    if (all.length === 0) throw netlist.error("the file holds no module", "Check that it is the right file");
    if (this.options.top !== undefined) return netlist.module(this.options.top);

    if (all.length === 1) return all[0];

    const used = new Set<unknown>();
    for (const module of all) {
      module.instanceTable.forEach((type) => {
        if (type !== module.name) used.add(type);
      });
    }
    const unused = all.filter((module) => !used.has(module.name));
    const real = unused.filter((module) => this.definitionOf(module.name) === module);
    const marked = all.filter((module) => module.markedTop);
    const candidates = [marked, real, unused, all.slice(0, 1)].find((list) => list.length > 0) ?? all;
    if (candidates.length === 1) return candidates[0];
    // What a broken module instantiates is not known, so it may well be the top.
    const broken = candidates.find((module) => module.failure);
    const problem = `several modules could be the top: ${someOf(candidates.map((module) => module.name))}`;
    throw broken?.failure ?? netlist.error(problem, "Choose one with `top`", candidates[1].line);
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

/** Some ISCAS netlists define `dff` with transistors. */
function looksLikeIscasDff(module: Module): boolean {
  return /^(CK,)?Q,D$/.test(module.headerNames.join());
}

/** Fillers, taps, end caps, decoupling capacitors and antenna diodes. */
export function looksPhysical(type: string): boolean {
  return /fill|tap|decap|dcap|endcap|antenna|diode|corner/i.test(type);
}
