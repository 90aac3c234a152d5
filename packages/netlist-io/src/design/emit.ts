import { type BuilderOptions, type Circuit, CircuitBuilder, NetKind } from "@atspeed/circuit";
import { type Cell, type CellOutput, isCombinational } from "../cells/cell.js";
import { combine, type Formula, input, inputsOf, mux } from "../logic/formula.js";
import { showsComplement } from "../scan/chains.js";
import { type FlatNetlist, NONE } from "./flat.js";
import type { Liveness } from "./liveness.js";
import { type TemplateGate, templateOf } from "./template.js";

/** A net that an expansion must drive, and the pin of the cell that it is. */
interface Root {
  readonly net: string;
  readonly port?: string;
}

/** A flip-flop's net, and the outputs of its cell that need a gate. */
interface State extends Root {
  readonly gated: readonly CellOutput[];
}

export interface Emitted {
  readonly circuit: Circuit;
  /** Per instance of the circuit's cell map, its instance in the flat netlist. */
  readonly instances: readonly number[];
}

/** Expands the live cells of a netlist to gates. */
export function emitCircuit(live: Liveness, options: BuilderOptions): Emitted {
  return new Emitter(live, options).run();
}

class Emitter {
  readonly #flat: FlatNetlist;
  readonly #builder: CircuitBuilder;
  readonly #mark: string;
  readonly #names: (string | undefined)[];
  readonly #usedNames?: Set<string>;
  readonly #templates = new Map<Cell, Map<string, TemplateGate[]>>();
  /** Only a netlist with real cells gets a cell map: that is what makes pins its fault sites. */
  readonly #instanceIds?: Int32Array;
  readonly #instances: number[] = [];
  readonly #enableNames = new Map<number, string>();
  #innerNets = 0;

  constructor(
    readonly live: Liveness,
    options: BuilderOptions,
  ) {
    const { flat } = live;
    this.#flat = flat;
    this.#builder = new CircuitBuilder(options);
    this.#mark = flat.top.set.mark;
    this.#names = new Array<string | undefined>(flat.netCount);
    if (flat.top.set.namesMayClash) this.#usedNames = new Set();
    if (flat.cells.some(({ origin }) => origin === "library" || origin === "generic")) {
      this.#instanceIds = new Int32Array(flat.cells.length).fill(NONE);
    }
  }

  run(): Emitted {
    const { flat, plan } = this.live;
    this.#inputs();
    const states = new Map([...plan.scanned.keys()].map((instance) => [instance, this.#nameState(instance)]));
    this.#outputs();
    flat.cells.forEach((cell, instance) => {
      const state = cell.flipFlop && states.get(instance);
      if (state) this.#flipFlop(instance, cell, state);
      else this.#cell(instance, cell);
    });
    for (const { cells } of plan.chains) {
      // A cell that is not in the circuit can be loaded with anything, so it acts as a scan input.
      let run: { net: string; inverted: boolean }[] = [];
      for (const { instance, inverted } of [...cells, { instance: NONE, inverted: false }]) {
        const net = states.get(instance)?.net;
        if (net !== undefined) run.push({ net, inverted });
        else if (run.length > 0) {
          this.#builder.scanChain(run);
          run = [];
        }
      }
    }
    return { circuit: this.#builder.build(), instances: this.#instances };
  }

  #inputs(): void {
    const { flat, nets, roles } = this.live;
    for (const [port, { role, value }] of roles) {
      if (!flat.isInput(port)) continue;
      const name = (this.#names[port.net] = this.#unique(port.name));
      const origin = { line: port.line };
      if (role === "data") this.#builder.input(name, origin);
      else if (!nets[port.net]) continue;
      else if (role === "clock" || value === undefined) this.#builder.unknown(name, origin);
      else this.#builder.constant(name, value, origin);
    }
  }

  #outputs(): void {
    for (const [port, { role }] of this.live.roles) {
      if (this.#flat.isInput(port) || role !== "data") continue;
      this.#builder.output(port.name, { net: this.#name(port.net), line: port.line });
    }
  }

  #cell(instance: number, cell: Cell): void {
    const { flat, nets, plan } = this.live;
    const roots: Root[] = [];
    const formulas: Formula[] = [];
    let key = "";
    for (const { pin } of cell.outputs) {
      const net = flat.netOn(instance, pin);
      if (net === NONE || !nets[net] || flat.driver[net] !== instance) continue;
      const formula = isCombinational(cell) ? plan.capture.functionOf(net) : undefined;
      if (formula) {
        roots.push({ net: this.#name(net), port: cell.pins[pin] });
        formulas.push(formula);
        if (cell.outputs.length > 1) key += `${pin} `;
      } else this.#builder.unknown(this.#name(net), this.#origin(instance, cell.pins[pin]));
    }
    if (roots.length > 0) this.#expand(instance, this.#template(cell, key, formulas), roots);
  }

  /** Gives the state the name of the Q net. Done before any gate reads that net, which may need another name. */
  #nameState(instance: number): State {
    const { flat, nets, plan } = this.live;
    const { outputs, pins } = flat.cells[instance];
    const netOf = ({ pin }: CellOutput): number => flat.netOn(instance, pin);
    const isRead = (output: CellOutput): boolean => netOf(output) !== NONE && nets[netOf(output)] === 1;
    const plain = outputs.filter(
      (output) => netOf(output) !== NONE && showsComplement(flat, netOf(output)) === false,
    );
    const main = plain.find(isRead) ?? plain.at(0);
    const others = outputs.filter((output) => output !== main && isRead(output));
    if (!main) return { net: `${flat.instanceName(instance)}${this.#mark}state`, gated: others };

    const net = this.#name(netOf(main));
    const holds = (): boolean =>
      !!plan.scanned.get(instance)?.gates.length ||
      inputsOf(this.live.nextState(instance)).includes(pins.length);
    if (!this.#instanceIds || !isRead(main) || (others.length === 0 && !holds()))
      return { net, port: pins[main.pin], gated: others };
    // The state has further readers, and a fault or a delay on Q must not reach them: Q gets a buffer.
    this.#names[netOf(main)] = `${net}${this.#mark}${pins[main.pin]}`;
    return { net, gated: [main, ...others] };
  }

  #flipFlop(instance: number, cell: Cell, state: State): void {
    const { flat, plan } = this.live;
    const statePin = cell.pins.length;
    for (const { pin, formula, floats } of state.gated) {
      const root = { net: this.#name(flat.netOn(instance, pin)), port: cell.pins[pin] };
      if (formula && !floats && inputsOf(formula).every((index) => index === statePin)) {
        this.#expand(instance, this.#template(cell, `out ${pin}`, [formula]), [root], [state.net]);
      } else this.#builder.unknown(root.net, this.#origin(instance, root.port));
    }

    const enables = (plan.scanned.get(instance)?.gates ?? []).map((gate) => this.#enable(gate));
    const ungated = this.live.nextState(instance);
    const origin = this.#origin(instance, state.port);
    if (enables.length === 0 && ungated.op === "input" && ungated.index < statePin) {
      const inputPorts = origin.instance === undefined ? undefined : [cell.pins[ungated.index]];
      this.#builder.flipFlop(state.net, this.#pinNet(instance, ungated.index), { ...origin, inputPorts });
      return;
    }
    const open = combine(
      "and",
      enables.map((_, at) => input(statePin + 1 + at)),
    );
    const key = `next ${enables.length} ${inputsOf(ungated).join()}`;
    const template = this.#template(cell, key, [mux(open, input(statePin), ungated)]);
    const data = this.#innerNet(state.net);
    this.#expand(instance, template, [{ net: data }], [state.net, ...enables]);
    this.#builder.flipFlop(state.net, data, origin);
  }

  /** The net that says whether a clock gate lets the next pulse through. */
  #enable(gate: number): string {
    const known = this.#enableNames.get(gate);
    if (known) return known;
    const cell = this.#flat.cells[gate];
    const net = `${this.#flat.instanceName(gate)}${this.#mark}enable`;
    this.#enableNames.set(gate, net);
    if (cell.clockGate)
      this.#expand(gate, this.#template(cell, "enable", [cell.clockGate.enable]), [{ net }]);
    return net;
  }

  /** `extras` are the nets of the inputs that follow the cell's pins. */
  #expand(instance: number, template: TemplateGate[], roots: Root[], extras: string[] = []): void {
    const pinCount = this.#flat.cells[instance].pins.length;
    const made: string[] = [];
    for (const { kind, inputs, ports, root } of template) {
      const { net, port } = root >= 0 ? roots[root] : { net: this.#innerNet(roots[0].net), port: undefined };
      made.push(net);
      const origin = this.#origin(instance, port);
      if (kind < NetKind.And) {
        this.#builder.constant(net, kind === NetKind.One ? 1 : 0, origin);
        continue;
      }
      const nets = inputs.map((signal) => {
        if (signal < 0) return made[~signal];
        return signal < pinCount ? this.#pinNet(instance, signal) : extras[signal - pinCount];
      });
      this.#builder.gate(
        kind,
        net,
        nets,
        origin.instance === undefined ? origin : { ...origin, inputPorts: ports },
      );
    }
  }

  #template(cell: Cell, key: string, formulas: Formula[]): TemplateGate[] {
    let templates = this.#templates.get(cell);
    if (!templates) this.#templates.set(cell, (templates = new Map<string, TemplateGate[]>()));
    let template = templates.get(key);
    if (!template) templates.set(key, (template = templateOf(cell, formulas)));
    return template;
  }

  #origin(instance: number, port?: string): { line: number; instance?: number; port?: string } {
    const flat = this.#flat;
    const ids = this.#instanceIds;
    const cell = flat.cells[instance];
    const line = flat.lines.items[instance];
    if (!ids || (cell.origin === "primitive" && cell.pins.length === 1)) return { line };
    if (ids[instance] === NONE) {
      ids[instance] = this.#builder.instance(flat.instanceName(instance), cell.name);
      this.#instances.push(instance);
    }
    return { line, instance: ids[instance], port };
  }

  /** An input with nothing on it floats. */
  #pinNet(instance: number, pin: number): string {
    const net = this.#flat.netOn(instance, pin);
    if (net !== NONE) return this.#name(net);
    const name = this.#innerNet(
      `${this.#flat.instanceName(instance)}/${this.#flat.cells[instance].pins[pin]}`,
    );
    this.#builder.unknown(name, { line: this.#flat.lines.items[instance] });
    return name;
  }

  #innerNet(stem: string): string {
    return `${stem}${this.#mark}g${++this.#innerNets}`;
  }

  #name(net: number): string {
    return (this.#names[net] ??= this.#unique(this.#flat.netName(net)));
  }

  #unique(name: string): string {
    if (this.#usedNames?.has(name)) return this.#innerNet(name);
    this.#usedNames?.add(name);
    return name;
  }
}
