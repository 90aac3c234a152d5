// A scanned flip-flop is a source and an endpoint. What its cell does besides storing becomes gates around these:
// an enable or a clock gate is a multiplexer that keeps the state, and a reset that tests may fire overrides both.
import { type CellOutput, NONE } from "@atspeed/design";
import {
  combine,
  constant,
  type Formula,
  input,
  inputsOf,
  mux,
  not,
  substitute,
} from "@atspeed/design/logic";
import type { ClockGate } from "../protocol/clocks.js";
import type { Bit } from "../protocol/structure.js";
import type { Expander, Root } from "./expander.js";
import type { Liveness } from "./liveness.js";

/** A flip-flop's net, and the output that is this very net. */
interface Source {
  readonly net: number;
  readonly direct?: CellOutput;
  /** Or else the Q that shows it through a buffer. It keeps its faults even if only a chain reads it. */
  readonly buffered?: CellOutput;
}

export class FlipFlopEmitter {
  readonly #sources = new Map<Bit, Source>();
  readonly #enables = new Map<ClockGate, number>();

  /** Names every state at once, before any gate reads a Q net that may need another name. */
  constructor(
    readonly live: Liveness,
    readonly expander: Expander,
    readonly mayBeUnknown: (gate: ClockGate) => boolean,
  ) {
    for (const bit of live.plan.scanned.keys()) this.#sources.set(bit, this.#nameState(bit));
  }

  netOf(bit: Bit): number | undefined {
    return this.#sources.get(bit)?.net;
  }

  /**
   * Emits an instance that has scanned flip-flops. The inputs of its formulas are its pins, its states, one unknown,
   * and then the enables of clock gates.
   */
  emit(instance: number): void {
    const { live, expander } = this;
    const { flat, model, plan } = live;
    const { pins, states } = flat.cells[instance];
    const bits = plan.access.structure.bitsOf(instance);
    if (bits.length === 1 && this.#emitBare(bits[0])) return;

    const scanned = bits.filter((bit) => this.#sources.has(bit));
    const gates = scanned.flatMap((bit) => plan.scanned.get(bit)?.gates ?? []);

    const enables: number[] = [];
    const netAfterPins = (index: number): number =>
      index > states.length
        ? enables[index - states.length - 1]
        : (this.netOf(bits[index]) ?? expander.unknown(flat.instanceName(instance)));
    const forced = (bit: Bit, value: Formula): Formula =>
      model.isForcedByTests(bit) ? overridden(bit, value, input(pins.length + states.length)) : value;
    const shown = (index: number): Formula =>
      index < pins.length ? input(index) : forced(bits[index - pins.length], input(index));

    // Formulas that read the same pins are expanded together. The others follow a template of the cell.
    const roots: Root[] = [];
    const sharesPins = states.length > 1 || scanned.some((bit) => model.isForcedByTests(bit));
    for (const root of this.#outputRoots(instance, scanned)) {
      if (sharesPins) roots.push({ ...root, formula: substitute(root.formula, shown) });
      else expander.expand(instance, [root], netAfterPins, `out ${root.port}`);
    }

    for (const gate of gates) enables.push(this.#enable(gate));
    const enableOf = (gate: ClockGate): Formula =>
      input(pins.length + states.length + 1 + gates.indexOf(gate));
    const dataPins = scanned.map((bit) => {
      const formula = forced(bit, this.#gated(bit, input(pins.length + bit.index), enableOf));
      if (formula.op === "input" && formula.index < pins.length)
        return { net: expander.pinNet(instance, formula.index), port: pins[formula.index] };

      const net = expander.nets.derived(this.netOf(bit)!);
      roots.push({ net, formula });
      return { net, port: undefined };
    });

    if (roots.length > 0) {
      const key = `next ${inputsOf(roots[0].formula).join()} ${gates.some(this.mayBeUnknown)}`;
      expander.expand(instance, roots, netAfterPins, sharesPins ? undefined : key);
    }
    scanned.forEach((bit, at) => {
      const { net, direct } = this.#sources.get(bit)!;
      const origin = expander.origin(instance, direct && pins[direct.pin], [dataPins[at].port]);
      expander.builder.flipFlop(net, dataPins[at].net, origin);
    });
  }

  /** Most flip-flops need no gates: they take a pin, and only their Q is read. For any other this returns false. */
  #emitBare(bit: Bit): boolean {
    const { live, expander } = this;
    const { instance } = bit;
    const { outputs, pins } = live.flat.cells[instance];
    const { net, direct } = this.#sources.get(bit)!;
    const next = live.nextState(bit);
    if (live.plan.scanned.get(bit)?.gates.length) return false;
    if (!direct || next.op !== "input" || next.index >= pins.length) return false;
    if (outputs.some((output) => output !== direct && this.#isRead(instance, output))) return false;

    const data = expander.pinNet(instance, next.index);
    expander.builder.flipFlop(net, data, expander.origin(instance, pins[direct.pin], [pins[next.index]]));
    return true;
  }

  /** The next state, as far as clock gates let it in. */
  #gated(bit: Bit, state: Formula, enableOf: (gate: ClockGate) => Formula): Formula {
    const next = this.live.nextState(bit);
    const gates = this.live.plan.scanned.get(bit)?.gates ?? [];
    if (gates.length === 0) return next;

    const open = combine("and", gates.map(enableOf));
    // To a simulator, a clock that is unknown may pulse at any time. Each of these is 0, or unknown with its enable.
    const enables = gates.some(this.mayBeUnknown) ? gates.map(enableOf) : [];
    const doubts = enables.map((enable) => combine("and", [enable, not(enable)]));
    return combine("xor", [mux(open, state, next), ...doubts]);
  }

  /** The outputs that need gates, a Q before the others. Those with no known function are declared here. */
  #outputRoots(instance: number, scanned: readonly Bit[]): Root[] {
    const { live, expander } = this;
    const { outputs, pins } = live.flat.cells[instance];
    const isPlain = (output: CellOutput): number => Number(output.formula?.op === "input");

    const sources = scanned.map((bit) => this.#sources.get(bit)!);
    const needsGate = (output: CellOutput): boolean =>
      sources.some(({ buffered }) => buffered === output) ||
      (this.#isRead(instance, output) && !sources.some(({ direct }) => direct === output));

    return outputs
      .filter(needsGate)
      .sort((a, b) => isPlain(b) - isPlain(a))
      .flatMap(({ pin }) => {
        const formula = live.model.functionOf(live.flat.netOn(instance, pin));
        const net = expander.nets.of(live.flat.netOn(instance, pin));
        if (formula) return [{ net, formula, port: pins[pin] }];
        expander.builder.unknown(net, expander.origin(instance, pins[pin]));
        return [];
      });
  }

  /** Gives the state the name of the Q net. */
  #nameState(bit: Bit): Source {
    const { live, expander } = this;
    const { flat } = live;
    const { instance } = bit;
    const { outputs, pins } = flat.cells[instance];
    const stateInput = pins.length + bit.index;
    const netOf = ({ pin }: CellOutput): number => flat.netOn(instance, pin);
    const readsState = (formula?: Formula): boolean => !!formula && inputsOf(formula).includes(stateInput);

    const plain = outputs.filter(
      (output) =>
        netOf(output) !== NONE &&
        !output.floats &&
        !flat.contested[netOf(output)] &&
        output.formula?.op === "input" &&
        output.formula.index === stateInput,
    );
    const main = plain.find((output) => this.#isRead(instance, output)) ?? plain.at(0);
    if (!main) return { net: expander.nets.derived(live.plan.access.structure.bitName(bit), "state") };

    const net = expander.nets.of(netOf(main));
    const hasFurtherReaders = (): boolean =>
      outputs.some(
        (output) =>
          output !== main &&
          this.#isRead(instance, output) &&
          (!output.formula || readsState(output.formula)),
      ) ||
      !!live.plan.scanned.get(bit)?.gates.length ||
      live.plan.access.structure.bitsOf(instance).some((each) => readsState(live.nextState(each)));
    const needsGate = live.model.isForcedByTests(bit) || (live.hasCells && hasFurtherReaders());
    if (!needsGate) return { net, direct: main };

    // A fault or a delay on Q must not reach the state's further readers: Q gets a buffer.
    expander.nets.rename(netOf(main), expander.nets.derivedName(net, pins[main.pin]));
    return { net, buffered: main };
  }

  #isRead(instance: number, { pin }: CellOutput): boolean {
    const { flat, nets } = this.live;
    const net = flat.netOn(instance, pin);
    return net !== NONE && nets[net] === 1 && flat.driver[net] === instance;
  }

  /** The net that says whether a clock gate lets the next pulse through. */
  #enable(gate: ClockGate): number {
    const { expander } = this;
    let net = this.#enables.get(gate);
    if (net !== undefined) return net;

    const name = expander.flat.instanceName(gate.instance);
    const hasOneOutput = expander.flat.cells[gate.instance].outputs.length === 1;
    net = expander.nets.derived(name, hasOneOutput ? "enable" : undefined);
    this.#enables.set(gate, net);
    expander.expand(gate.instance, [{ net, formula: gate.formula }], () => expander.unknown(name));
    return net;
  }
}

/** A value as the flip-flop's set and clear leave it. */
function overridden({ state: { clear, preset, whenBoth } }: Bit, value: Formula, unknown: Formula): Formula {
  const both = combine("and", [clear, preset, whenBoth === undefined ? unknown : constant(whenBoth)]);
  return combine("or", [combine("and", [combine("or", [value, preset]), not(clear)]), both]);
}
