// Small random chips with scan, made of the cells that chip-sim's own tests use.
import type { Random } from "@atspeed/circuit";
import { CELLS } from "../../../chip-sim/test/support/cells.js";
import { Chip } from "../../../chip-sim/test/support/chip.js";
import { pick } from "../../../chip-sim/test/support/random.js";

const GATES = ["inv", "buf", "nand2", "and2", "or2", "xor2", "xor2", "a21oi", "mux2"];
const LATER = "?";

export interface ScanChip {
  chip: Chip;
  /** The structures in it, by name. Those that break a rule start with "!". */
  structures: Set<string>;
}

/** Without `ownCells`, it has only cells that sky130 has too. */
export function randomScanChip(random: Random, { breaksRules = false, ownCells = true } = {}): ScanChip {
  return new Builder(random, breaksRules, ownCells).build();
}

type Choices<Result> = Record<string, () => Result>;

class Builder {
  readonly chip = new Chip("clk a b c se");
  readonly structures = new Set<string>();
  readonly data = ["a", "b", "c"];

  constructor(
    readonly random: Random,
    readonly breaksRules: boolean,
    readonly ownCells: boolean,
  ) {}

  build(): ScanChip {
    const { random, chip, data } = this;
    for (let chain = random.below(2); chain >= 0; chain--) this.chain(chain);
    for (let left = 3 + random.below(8); left > 0; left--) data.push(this.logic());

    // Whatever nothing reads yet comes first, so that little logic is left unobserved.
    const read = new Set(
      chip.instances.flatMap(({ type, pins }) => CELLS[type].inputs.split(" ").map((pin) => pins[pin])),
    );
    const unread = data.filter((net) => !read.has(net));
    for (const { pins } of chip.instances)
      for (const pin in pins) if (pins[pin] === LATER) pins[pin] = unread.pop() ?? this.any();
    for (const [index, net] of [this.any(), ...unread].entries())
      this.cell("buf", net, this.port(`y${index}`, "output"));
    return { chip, structures: this.structures };
  }

  chain(index: number): void {
    let net = this.port(`si${index}`);
    for (let left = 1 + this.random.below(3); left > 0; left--) {
      const [clock, reset] = [this.clock(), this.reset()];
      const isFalling = this.random.below(5) === 0;
      if (isFalling) this.structures.add("falling edge");
      for (let cells = 1 + this.random.below(2); cells > 0; cells--) {
        net = isFalling
          ? this.cell("sdfrtn", clock, LATER, net, "se", reset)
          : this.scanCell(clock, reset, net);
        this.data.push(net);
      }
      net = this.link(clock, isFalling, net);
    }
    this.cell("buf", net, this.port(`so${index}`, "output"));
  }

  scanCell(clock: string, reset: string, scanIn: string): string {
    const choices: Choices<string> = {
      "no reset": () => this.cell("sdfxtp", clock, LATER, scanIn, "se"),
      reset: () => this.cell("sdfrtp", clock, LATER, scanIn, "se", reset),
      preset: () => this.cell("sdfstp", clock, LATER, scanIn, "se", reset),
      "multiplexer and flip-flop": () => this.cell("dfxtp", clock, this.cell("mux2", LATER, scanIn, "se")),
    };
    // A lone multiplexer does not make a design one with scan.
    if (scanIn.startsWith("si")) delete choices["multiplexer and flip-flop"];
    if (this.ownCells) {
      choices["two-bit cell"] = () => {
        const second = this.cell("twoscan", clock, LATER, LATER, scanIn, "se");
        this.data.push(second.replace("Q1", "Q0"));
        return second;
      };
    }
    return this.oneOf(choices);
  }

  /** What stands in a chain after some cells of one clock. */
  link(clock: string, isFalling: boolean, net: string): string {
    return this.oneOf(
      {
        "inverter in the chain": () => this.cell("inv", net),
        "lock-up latch": () => this.cell(isFalling ? "dlxtp" : "dlxtn", clock, net),
        "retiming flip-flop": () =>
          this.cell("dfxtp", this.random.below(2) ? clock : this.cell("inv", clock), net),
        "!logic in the chain": () => this.cell("and2", net, this.any()),
        "!latch in the chain": () => this.cell("dlxtp", this.any(), net),
      },
      () => net,
    );
  }

  clock(): string {
    const source = this.oneOf({ "second clock": () => this.port("clk2") }, () => "clk");
    const test = (): string => (this.random.below(2) ? "se" : this.port("tm"));
    const divided = (): string => {
      const half = `half${this.chip.instances.length}`;
      return this.cell("dfstp", source, this.cell("inv", half), this.port("rn"), half);
    };
    return this.oneOf(
      {
        "clock buffer": () => this.cell("buf", source),
        "clock inverter": () => this.cell("inv", source),
        "clock gate": () => this.cell("sdlclkp", source, LATER, test()),
        "two clock gates": () =>
          this.cell("sdlclkp", this.cell("sdlclkp", source, LATER, test()), LATER, test()),
        "latch and AND": () =>
          this.cell("and2", source, this.cell("dlxtn", source, this.cell("or2", LATER, test()))),
        "latch and NAND": () =>
          this.cell("nand2", source, this.cell("dlxtn", source, this.cell("or2", LATER, test()))),
        "bypassed divider": () => this.cell("mux2", divided(), source, this.port("tm")),
        "clock multiplexer": () => this.cell("mux2", source, this.port("tck"), test()),
        "!divider": divided,
        "!gate with no test pin": () => this.cell("sdlclkp", source, LATER, "1'b0"),
        "!clock from data": () => this.cell("and2", source, this.any()),
      },
      () => source,
    );
  }

  reset(): string {
    const synchronised = (): string => this.cell("dfrtn", "clk", "1'b1", this.port("rn"));
    return this.oneOf(
      {
        "reset of the other level": () => this.cell("inv", this.port("rst")),
        "bypassed synchroniser": () => this.cell("mux2", synchronised(), "rn", this.port("tm")),
        "reset masked by the test mode": () => this.cell("or2", this.any(), this.port("tm")),
        "reset masked by scan enable": () => this.cell("or2", this.any(), "se"),
        "!synchroniser": synchronised,
        "!reset from data": () => this.cell("or2", this.any(), this.any()),
      },
      () => this.port("rn"),
    );
  }

  logic(): string {
    const any = (): string => this.any();
    const name = `n${this.chip.instances.length}`;
    const bus = (firstOff: string, secondOn: string): string =>
      this.cell("einvp", any(), secondOn, this.cell("ebufn", any(), firstOff));
    const gate = (): string => {
      const type = pick(this.random, GATES);
      return this.cell(type, ...CELLS[type].inputs.split(" ").map(any));
    };
    if (this.random.below(2)) return gate();

    return this.oneOf({
      "half adder": () => {
        const carry = this.cell("ha", any(), any());
        this.data.push(carry.replace("COUT", "SUM"));
        return carry;
      },
      "one-hot bus": () => ((select) => bus(select, select))(any()),
      "transparent latch": () => this.cell("dlxtp", this.cell("or2", any(), this.port("tm")), any()),
      "two-way pin": () => {
        const pin = this.port(`io_${name}`, "inout");
        if (this.ownCells && this.random.below(2)) return this.cell("pad", any(), any(), pin);
        return this.cell("buf", this.cell("ebufn", any(), any(), pin));
      },
      "tri-state output": () => {
        this.cell("ebufn", any(), any(), this.port(`z_${name}`, "output"));
        return gate();
      },
      "parallel drivers": () => ((net) => this.cell("inv", net, this.cell("inv", net)))(any()),
      "!bus with contention": () => bus(any(), any()),
      "!unscanned flip-flop": () => this.cell("dfxtp", "clk", LATER),
      "!latch on a clock": () => this.cell("dlxtn", "clk", any()),
      "!latch on data": () => this.cell("dlxtp", any(), any()),
      "!loop": () => this.cell("or2", any(), this.cell("and2", any(), `loop_${name}`), `loop_${name}`),
      "!clock as data": () => this.cell("xor2", any(), "clk"),
      "!scan enable as data": () => this.cell("xor2", any(), "se"),
    });
  }

  /** Half of the time it takes the plain choice, if there is one. */
  oneOf<Result>(choices: Choices<Result>, plain?: () => Result): Result {
    if (plain && this.random.below(2)) return plain();
    const mayBreak = this.breaksRules && this.random.below(2) === 0;
    const name = pick(
      this.random,
      Object.keys(choices).filter((each) => mayBreak || !each.startsWith("!")),
    );
    this.structures.add(name);
    return choices[name]();
  }

  any(): string {
    return pick(this.random, this.data);
  }

  port(name: string, direction: "input" | "output" | "inout" = "input"): string {
    if (!this.chip.ports.some((port) => port.name === name)) this.chip.ports.push({ name, direction });
    return name;
  }

  /** Takes the nets of its inputs and perhaps of its first outputs, and returns that of its last output. */
  cell(type: string, ...nets: string[]): string {
    const { inputs, outputs } = CELLS[type];
    const pins = [...inputs.split(" "), ...Object.keys(outputs)];
    const all = pins.map((pin, at) => nets[at] ?? `n${this.chip.instances.length}_${pin}`);
    this.chip.add(type, all.join(" "));
    return all[pins.length - 1];
  }
}
