// Edits are decided on the flat netlist and made in the modules. A module that is used more than once is copied when
// one of its uses is first edited, and a signal reaches another module through ports that are added on the way.
import { CONSTANT_BITS, type FlatNetlist, type Instance, type Module, type Netlist } from "@atspeed/design";
import { quote } from "@atspeed/text";

/** One use of a module, which no other shares. */
export interface Scope {
  readonly module: Module;
  readonly path: readonly string[];
  readonly parent?: { readonly scope: Scope; readonly instance: Instance };
}

/** A bit of one scope. */
export interface Signal {
  readonly scope: Scope;
  readonly bit: number;
}

export class Hierarchy {
  readonly top: Scope;
  readonly #netlist: Netlist;
  readonly #scopes = new Map<string, Scope>();
  /** By the name of a module. */
  readonly #uses = new Map<string, number>();
  /** Per scope, the bits that it has for signals of the scopes next to it. */
  readonly #routed = new Map<Scope, Map<Scope, Map<number, number>>>();

  constructor(flat: FlatNetlist) {
    this.#netlist = flat.netlist;
    this.top = { module: flat.top, path: [] };
    for (const { module } of flat.scopes) this.#uses.set(module.name, (this.#uses.get(module.name) ?? 0) + 1);
  }

  scopeAt(path: readonly string[]): Scope {
    if (path.length === 0) return this.top;
    const key = path.join("\n");
    const known = this.#scopes.get(key);
    if (known) return known;

    const outer = this.scopeAt(path.slice(0, -1));
    const instance = outer.module.instance(path.at(-1)!);
    if (!instance || instance.range) {
      throw this.#netlist.error(
        `cannot add scan inside ${quote(path.join("/"))}, which is unnamed or part of an array`,
        "Write each instance by itself, with a name",
        outer.module.line,
      );
    }

    const scope = { module: this.#ownModule(instance), path, parent: { scope: outer, instance } };
    this.#scopes.set(key, scope);
    return scope;
  }

  /** The bit that carries a signal in a scope. It goes up to the first scope that holds both, and then down. */
  bitIn(scope: Scope, signal: Signal): number {
    let at = signal;
    while (at.scope !== scope && at.bit >= CONSTANT_BITS) {
      const { path } = at.scope;
      const isAbove = path.every((name, depth) => scope.path[depth] === name);
      at = this.#step(
        at,
        isAbove ? this.scopeAt(scope.path.slice(0, path.length + 1)) : at.scope.parent!.scope,
      );
    }
    return at.bit;
  }

  #step({ scope: from, bit }: Signal, to: Scope): Signal {
    const bySource = this.#routed.get(to) ?? new Map<Scope, Map<number, number>>();
    const bits = bySource.get(from) ?? new Map<number, number>();
    this.#routed.set(to, bySource.set(from, bits));
    if (bits.has(bit)) return { scope: to, bit: bits.get(bit)! };

    const name = from.module
      .bitName(bit)
      .replace(/\W+/g, "_")
      .replace(/^(?!scan_|test_)/, "scan_");
    const goesDown = to.parent?.scope === from;
    const inner = goesDown ? to : from;
    const port = inner.module.addPort(inner.module.freshName(name), goesDown ? "input" : "output");
    const outerBit = goesDown ? bit : to.module.addWire(to.module.freshName(name)).bits[0];
    if (!goesDown) inner.module.assign(port.bits, bit);

    const { instance } = inner.parent!;
    const isByPosition = typeof instance.connections.at(0)?.pin === "number";
    const position = inner.module.ports.length - 1;
    for (let open = instance.connections.length; isByPosition && open < position; open++)
      instance.connect(open, []);
    instance.connect(isByPosition ? position : port.name, outerBit);

    bits.set(bit, goesDown ? port.bits[0] : outerBit);
    return { scope: to, bit: bits.get(bit)! };
  }

  #ownModule(instance: Instance): Module {
    const { type } = instance;
    const uses = this.#uses.get(type) ?? 1;
    if (uses === 1) return this.#netlist.module(type);

    this.#uses.set(type, uses - 1);
    let suffix = 1;
    while (this.#netlist.modules.has(`${type}_scan${suffix}`)) suffix++;
    const copy = this.#netlist.copyModule(type, `${type}_scan${suffix}`);
    instance.type = copy.name;
    return copy;
  }
}
