import {
  type BuilderOptions,
  type Circuit,
  CircuitBuilder,
  IntList,
  NetKind,
  type Origin,
} from "@atspeed/circuit";
import { type Cell, type CellOutput, type FlatNetlist, isCombinational, NONE } from "@atspeed/design";
import { combine, type Formula, input, inputsOf, mux } from "@atspeed/design/logic";
import { showsComplement } from "../protocol/chains.js";
import type { Liveness } from "./liveness.js";
import { NetHandles } from "./net-handles.js";
import { type TemplateGate, templateOf } from "./template.js";
import { flipFlopOf } from "../storage.js";

/** A net that an expansion must drive, and the pin of the cell that it is. */
interface Root {
  readonly net: number;
  readonly port?: string;
}

/** A flip-flop's net, and the outputs of its cell that need a gate. */
interface State extends Root {
  readonly gated: readonly CellOutput[];
}

interface Emitted {
  readonly circuit: Circuit;
  /** Per instance of the circuit's cell map, its instance in the flat netlist. */
  readonly instances: Int32Array;
}

/** Expands the live cells of a netlist to gates. */
export function emitCircuit(live: Liveness, options: BuilderOptions): Emitted {
  return new Emitter(live, options).run();
}

class Emitter {
  readonly #flat: FlatNetlist;
  readonly #builder: CircuitBuilder;
  readonly #nets: NetHandles;
  readonly #templates = new Map<Cell, Map<string, TemplateGate[]>>();
  /** Only a netlist with real cells gets a cell map: that is what makes pins its fault sites. */
  readonly #instanceIds?: Int32Array;
  readonly #instances = new IntList();
  readonly #enables = new Map<number, number>();

  constructor(
    readonly live: Liveness,
    options: BuilderOptions,
  ) {
    const { flat } = live;
    this.#flat = flat;
    this.#builder = new CircuitBuilder(options);
    this.#nets = new NetHandles(flat, this.#builder);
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
      const state = flipFlopOf(cell) && states.get(instance);
      if (state) this.#flipFlop(instance, cell, state);
      else this.#cell(instance, cell);
    });
    for (const { cells } of plan.chains) {
      // A cell that is not in the circuit can be loaded with anything, so it acts as a scan input.
      let run: { net: number; inverted: boolean }[] = [];
      for (const { instance, inverted } of [...cells, { instance: NONE, inverted: false }]) {
        const net = states.get(instance)?.net;
        if (net !== undefined) run.push({ net, inverted });
        else if (run.length > 0) {
          this.#builder.scanChain(run);
          run = [];
        }
      }
    }
    return {
      circuit: this.#builder.build(),
      instances: this.#instances.items.subarray(0, this.#instances.length),
    };
  }

  #inputs(): void {
    const { flat, nets, roles } = this.live;
    for (const [port, { role, value }] of roles) {
      if (!flat.isInput(port)) continue;
      if (role !== "data" && !nets[port.net]) continue;
      const net = this.#nets.rename(port.net, port.name);
      const origin = { line: port.line };
      if (role === "data") this.#builder.input(net, origin);
      else if (role === "clock" || value === undefined) this.#builder.unknown(net, origin);
      else this.#builder.constant(net, value, origin);
    }
  }

  #outputs(): void {
    for (const [port, { role }] of this.live.roles) {
      if (this.#flat.isInput(port) || role !== "data") continue;
      this.#builder.output(port.name, { net: this.#nets.of(port.net, port.line), line: port.line });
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
        roots.push({ net: this.#nets.of(net), port: cell.pins[pin] });
        formulas.push(formula);
        if (cell.outputs.length > 1) key += `${pin} `;
      } else this.#builder.unknown(this.#nets.of(net), this.#origin(instance, cell.pins[pin]));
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
    if (!main) return { net: this.#nets.derived(flat.instanceName(instance), "state"), gated: others };

    const net = this.#nets.of(netOf(main));
    const holds = (): boolean =>
      !!plan.scanned.get(instance)?.gates.length ||
      inputsOf(this.live.nextState(instance)).includes(pins.length);
    if (!this.#instanceIds || !isRead(main) || (others.length === 0 && !holds()))
      return { net, port: pins[main.pin], gated: others };
    // The state has further readers, and a fault or a delay on Q must not reach them: Q gets a buffer.
    this.#nets.rename(netOf(main), this.#nets.derivedName(net, pins[main.pin]));
    return { net, gated: [main, ...others] };
  }

  #flipFlop(instance: number, cell: Cell, state: State): void {
    const { flat, plan } = this.live;
    const statePin = cell.pins.length;
    for (const { pin, formula, floats } of state.gated) {
      const root = { net: this.#nets.of(flat.netOn(instance, pin)), port: cell.pins[pin] };
      if (formula && !floats && inputsOf(formula).every((index) => index === statePin)) {
        this.#expand(instance, this.#template(cell, `out ${pin}`, [formula]), [root], [state.net]);
      } else this.#builder.unknown(root.net, this.#origin(instance, root.port));
    }

    const enables = (plan.scanned.get(instance)?.gates ?? []).map((gate) => this.#enable(gate));
    const ungated = this.live.nextState(instance);

    if (enables.length === 0 && ungated.op === "input" && ungated.index < statePin) {
      const origin = this.#origin(instance, state.port, [cell.pins[ungated.index]]);
      this.#builder.flipFlop(state.net, this.#pinNet(instance, ungated.index), origin);
      return;
    }
    const open = combine(
      "and",
      enables.map((_, at) => input(statePin + 1 + at)),
    );
    const key = `next ${enables.length} ${inputsOf(ungated).join()}`;
    const template = this.#template(cell, key, [mux(open, input(statePin), ungated)]);
    const data = this.#nets.derived(state.net);
    this.#expand(instance, template, [{ net: data }], [state.net, ...enables]);
    this.#builder.flipFlop(state.net, data, this.#origin(instance, state.port));
  }

  /** The net that says whether a clock gate lets the next pulse through. */
  #enable(gate: number): number {
    const known = this.#enables.get(gate);
    if (known !== undefined) return known;
    const cell = this.#flat.cells[gate];
    const net = this.#nets.derived(this.#flat.instanceName(gate), "enable");
    this.#enables.set(gate, net);
    if (cell.clockGate)
      this.#expand(gate, this.#template(cell, "enable", [cell.clockGate.enable]), [{ net }]);
    return net;
  }

  /** `extras` are the nets of the inputs that follow the cell's pins. */
  #expand(instance: number, template: TemplateGate[], roots: Root[], extras: number[] = []): void {
    const pinCount = this.#flat.cells[instance].pins.length;
    const made: number[] = [];
    for (const { kind, inputs, ports, root } of template) {
      const { net, port } =
        root >= 0 ? roots[root] : { net: this.#nets.derived(roots[0].net), port: undefined };
      made.push(net);
      const origin = this.#origin(instance, port, ports);
      if (kind < NetKind.And) {
        this.#builder.constant(net, kind === NetKind.One ? 1 : 0, origin);
        continue;
      }
      const nets = inputs.map((signal) => {
        if (signal < 0) return made[~signal];
        return signal < pinCount ? this.#pinNet(instance, signal) : extras[signal - pinCount];
      });
      this.#builder.gate(kind, net, nets, origin);
    }
  }

  #template(cell: Cell, key: string, formulas: Formula[]): TemplateGate[] {
    let templates = this.#templates.get(cell);
    if (!templates) this.#templates.set(cell, (templates = new Map<string, TemplateGate[]>()));
    let template = templates.get(key);
    if (!template) templates.set(key, (template = templateOf(cell, formulas)));
    return template;
  }

  #origin(instance: number, port?: string, inputPorts?: Origin["inputPorts"]): Origin {
    const flat = this.#flat;
    const ids = this.#instanceIds;
    const cell = flat.cells[instance];
    const line = flat.lines.items[instance];
    if (!ids || (cell.origin === "primitive" && cell.pins.length === 1)) return { line };
    if (ids[instance] === NONE) {
      ids[instance] = this.#builder.instance(flat.instanceName(instance), cell.name);
      this.#instances.push(instance);
    }
    return { line, instance: ids[instance], port, inputPorts };
  }

  /** An input with nothing on it floats. */
  #pinNet(instance: number, pin: number): number {
    const flat = this.#flat;
    const [net, line] = [flat.netOn(instance, pin), flat.lines.items[instance]];
    if (net !== NONE) return this.#nets.of(net, line);
    const floating = this.#nets.derived(`${flat.instanceName(instance)}/${flat.cells[instance].pins[pin]}`);
    this.#builder.unknown(floating, { line });
    return floating;
  }
}
