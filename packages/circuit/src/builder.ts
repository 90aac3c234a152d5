import { assemble } from "./assemble.js";
import { type Circuit, NetKind } from "./circuit.js";
import { Draft, UNDRIVEN } from "./draft.js";
import { InputError } from "./errors.js";
import { orderNets } from "./order.js";

/** Where a driver was declared, and the cell that it is part of. */
export interface Origin {
  readonly line?: number;
  /** From `CircuitBuilder.instance`. */
  readonly instance?: number;
  /** The instance's output port, if this net is on one. */
  readonly port?: string;
  /** Per input, the instance's port that it stands for, if any. */
  readonly inputPorts?: readonly (string | undefined)[];
}

/** A net by its name, or by the handle that `CircuitBuilder.net` gave. */
export type NetRef = string | number;

export interface BuilderOptions {
  readonly name?: string;
  /** Named in errors and warnings. */
  readonly file?: string;
  readonly onWarning?: (message: string) => void;
  /** How many nets and gate inputs to make room for. A generous guess saves a large circuit memory. */
  readonly room?: { readonly nets: number; readonly pins: number };
}

/** Collects declarations by net name, in any order; `build` checks and levelises them. */
export class CircuitBuilder {
  readonly #draft: Draft;
  readonly #ids = new Map<string, number>();
  readonly #options: BuilderOptions;

  constructor(options: BuilderOptions = {}) {
    this.#options = options;
    this.#draft = new Draft(options.file, options.room);
  }

  /** Whether any declaration so far mentions this net. */
  has(net: string): boolean {
    return this.#ids.has(net);
  }

  /**
   * A new net and its handle, for a caller that has numbered its nets already and so spares the look-up by name.
   * The name must be that of no other net, and does not refer to this one in later calls.
   */
  net(name: string, line = 0): number {
    const draft = this.#draft;
    draft.kind.push(UNDRIVEN);
    draft.line.push(line);
    draft.firstPin.push(0);
    draft.pinCount.push(0);
    draft.instance.push(-1);
    draft.port.push(-1);
    return draft.names.push(name) - 1;
  }

  nameOf(net: NetRef): string {
    return typeof net === "string" ? net : this.#draft.names[net];
  }

  input(net: NetRef, origin: Origin = {}): this {
    return this.#drive(NetKind.Input, net, [], origin);
  }

  /** An output port. It reads the net of its own name unless `net` is given. */
  output(name: string, { net = name, line }: { net?: NetRef; line?: number } = {}): this {
    this.#draft.outputs.push({ name, net: this.#id(net, line) });
    return this;
  }

  flipFlop(net: NetRef, data: NetRef, origin: Origin = {}): this {
    return this.#drive(NetKind.FlipFlop, net, [data], origin);
  }

  constant(net: NetRef, value: 0 | 1, origin: Origin = {}): this {
    return this.#drive(value ? NetKind.One : NetKind.Zero, net, [], origin);
  }

  unknown(net: NetRef, origin: Origin = {}): this {
    return this.#drive(NetKind.Unknown, net, [], origin);
  }

  gate(kind: NetKind, net: NetRef, inputs: readonly NetRef[], origin: Origin = {}): this {
    if (!(kind >= NetKind.And && kind <= NetKind.Not)) throw new RangeError(`${kind} is not a kind of gate`);
    const takesOne = kind === NetKind.Buf || kind === NetKind.Not;
    if (inputs.length === 0 || (takesOne && inputs.length > 1)) {
      throw new InputError(
        `the gate that drives "${this.nameOf(net)}" has ${inputs.length} inputs`,
        `Give it ${takesOne ? "exactly" : "at least"} one`,
        { file: this.#draft.file, line: origin.line },
      );
    }
    return this.#drive(kind, net, inputs, origin);
  }

  /** Registers a cell instance and returns its id, for `Origin.instance`. */
  instance(name: string, type: string): number {
    this.#draft.instanceTypes.push(type);
    return this.#draft.instanceNames.push(name) - 1;
  }

  /** A chain of flip-flops by their nets, from the scan input to the scan output. */
  scanChain(cells: readonly { net: NetRef; inverted?: boolean }[]): this {
    this.#draft.chains.push(cells.map(({ net, inverted = false }) => ({ net: this.#id(net), inverted })));
    return this;
  }

  /** Throws an `InputError` for a loop, or for an undriven net that reaches an endpoint. */
  build(): Circuit {
    const { name = "top", onWarning } = this.#options;
    return assemble(this.#draft, orderNets(this.#draft, onWarning), name);
  }

  #id(net: NetRef, line = 0): number {
    if (typeof net === "number") return net;
    let id = this.#ids.get(net);
    if (id === undefined) this.#ids.set(net, (id = this.net(net, line)));
    return id;
  }

  #portId(name: string | undefined): number {
    if (name === undefined) return -1;
    const { portIds } = this.#draft;
    let id = portIds.get(name);
    if (id === undefined) portIds.set(name, (id = portIds.size));
    return id;
  }

  #drive(kind: NetKind, name: NetRef, inputs: readonly NetRef[], origin: Origin): this {
    const draft = this.#draft;
    const net = this.#id(name);
    if (draft.kind.items[net] !== UNDRIVEN) {
      const { line } = draft.placeOf(net);
      throw new InputError(
        `net "${draft.names[net]}" has a second driver${line ? `; the first is on line ${line}` : ""}`,
        "Remove one of them, or give it a net of its own",
        { file: draft.file, line: origin.line },
      );
    }
    draft.kind.items[net] = kind;
    draft.line.items[net] = origin.line ?? 0;
    draft.instance.items[net] = origin.instance ?? -1;
    draft.port.items[net] = this.#portId(origin.port);
    draft.firstPin.items[net] = draft.pinNet.length;
    draft.pinCount.items[net] = inputs.length;
    draft.driven.push(net);
    for (let index = 0; index < inputs.length; index++) {
      draft.pinNet.push(this.#id(inputs[index], origin.line));
      draft.pinPort.push(this.#portId(origin.inputPorts?.[index]));
    }
    return this;
  }
}
