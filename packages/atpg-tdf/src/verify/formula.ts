// The definition of a test, written out as clauses for CaDiCaL. It is meant to be checked by eye, and takes nothing
// from the search: no fault collapsing, no fanout-free regions, and neither its graph nor our solver.
import {
  controllingValue,
  FREE,
  inversion,
  isXor,
  type Logic,
  NetKind,
  type TestRules,
} from "@atspeed/circuit";
import { lineFaultOf, type LineModel } from "@atspeed/fault-sim";

export interface Problem {
  readonly circuit: Logic;
  readonly rules: TestRules;
  readonly model: LineModel;
}

/** A net in three-valued logic: the DIMACS literals for "is 0" and "is 1". */
type Value = readonly [number, number];

const YES = 1;
const CONSTANTS: readonly Value[] = [
  [YES, -YES],
  [-YES, YES],
];
const UNKNOWN: Value = [-YES, -YES];

export class Formula {
  private variables = YES;
  /** The fault-free values so far, under v1 and under v2. */
  private readonly frames = [new Map<number, Value>(), new Map<number, Value>()];
  private readonly observedNets: Set<number>;

  constructor(
    private readonly problem: Problem,
    private readonly addClause: (literals: number[]) => void,
  ) {
    const { circuit, rules } = problem;
    this.observedNets = new Set(circuit.endpoints.filter((_, endpoint) => rules.observed[endpoint]));
    addClause([YES]);
  }

  /**
   * Literals that every test of the fault can make true. The faulty circuit is copied for at most `mostGates` gates,
   * and an effect that leaves the copy counts as observed. If it `isWhole`, only a test can make them true.
   */
  conditions(fault: number, mostGates: number): { literals: number[]; isWhole: boolean } {
    const { circuit, rules, model } = this.problem;
    const { net, pin, endpoint, value } = lineFaultOf(circuit, fault);

    const literals = [this.good(net, 1)[1 - value]];
    if (model === "transition") literals.push(this.good(net, 0)[value]);
    for (const frame of model === "transition" ? [0, 1] : [1]) {
      for (const rail of rules.required ?? []) literals.push(this.good(rail >> 1, frame)[rail & 1]);
    }
    if (endpoint !== undefined)
      return { literals: [...literals, rules.observed[endpoint] ? YES : -YES], isWhole: true };

    const start = pin === undefined ? net : circuit.pinGate[pin];
    const cone = this.netsFrom(start);
    const faulty = new Map<number, Value>();
    for (const gate of cone.subarray(0, mostGates)) {
      const inputOn = (at: number): Value =>
        at === pin ? CONSTANTS[value] : (faulty.get(circuit.fanin[at]) ?? this.good(circuit.fanin[at], 1));
      faulty.set(gate, gate === net ? CONSTANTS[value] : this.gate(gate, inputOn));
    }
    return { literals: [...literals, this.shows(start, faulty)], isWhole: cone.length <= mostGates };
  }

  /** The net and all that it leads to, each after its inputs. */
  private netsFrom(start: number): Int32Array {
    const found = new Set([start]);
    for (const net of found) for (const reader of this.readersOf(net)) found.add(reader);
    return Int32Array.from(found).sort();
  }

  private readersOf(net: number): Int32Array {
    const { fanoutStart, fanout, pinGate } = this.problem.circuit;
    return fanout.subarray(fanoutStart[net], fanoutStart[net + 1]).map((pin) => pinGate[pin]);
  }

  /** A net shows the fault if it has opposite known values in the two circuits, and is observed or has a reader that shows it. */
  private shows(start: number, faulty: ReadonlyMap<number, Value>): number {
    const showing = new Map([...faulty.keys()].map((net) => [net, ++this.variables]));
    for (const [net, [bad0, bad1]] of faulty) {
      const [good0, good1] = this.good(net, 1);
      const shows = showing.get(net)!;
      this.addClause([-shows, good0, bad0]);
      this.addClause([-shows, good1, bad1]);
      if (this.observedNets.has(net)) continue;
      this.addClause([-shows, ...Array.from(this.readersOf(net), (reader) => showing.get(reader) ?? YES)]);
    }
    return showing.get(start)!;
  }

  private good(root: number, frame: number): Value {
    const { circuit } = this.problem;
    const values = this.frames[frame];
    if (values.has(root)) return values.get(root)!;

    const missing = new Set([root]);
    for (const net of missing) {
      for (let pin = circuit.faninStart[net]; pin < circuit.faninStart[net + 1]; pin++)
        if (!values.has(circuit.fanin[pin])) missing.add(circuit.fanin[pin]);
    }

    for (const net of Int32Array.from(missing).sort()) {
      const kind = circuit.kind[net];
      if (net < circuit.sourceCount) values.set(net, this.source(net, frame));
      else if (net >= circuit.firstGate)
        values.set(
          net,
          this.gate(net, (pin) => values.get(circuit.fanin[pin])!),
        );
      else values.set(net, kind === NetKind.Unknown ? UNKNOWN : CONSTANTS[kind - NetKind.Zero]);
    }
    return values.get(root)!;
  }

  private source(net: number, frame: number): Value {
    const { origin, fixed } = this.problem.rules;
    if (fixed[net] !== FREE) return CONSTANTS[fixed[net]];
    if (frame === 1 && origin[net] !== FREE)
      return invertedIf(origin[net] & 1, this.good(origin[net] >> 1, 0));
    const isOne = ++this.variables;
    return [-isOne, isOne];
  }

  private gate(gate: number, inputOn: (pin: number) => Value): Value {
    const { kind, faninStart } = this.problem.circuit;
    const inputs: Value[] = [];
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) inputs.push(inputOn(pin));

    if (isXor(kind[gate]))
      return invertedIf(
        inversion(kind[gate]),
        inputs.reduce((a, b) => this.xor(a, b)),
      );
    // An OR is an AND with its inputs and its output inverted.
    const isOr = Number(controllingValue(kind[gate]) === 1);
    return invertedIf(inversion(kind[gate]) ^ isOr, this.and(inputs.map((input) => invertedIf(isOr, input))));
  }

  private and(inputs: readonly Value[]): Value {
    const isOne = this.allOf(inputs.map(([, one]) => one));
    if (inputs.every(([zero, one]) => zero === -one)) return [-isOne, isOne];
    return [-this.allOf(inputs.map(([zero]) => -zero)), isOne];
  }

  private xor(a: Value, b: Value): Value {
    const [both, neither] = [this.and([a, b]), this.and([invertedIf(1, a), invertedIf(1, b)])];
    return this.and([invertedIf(1, both), invertedIf(1, neither)]);
  }

  private allOf(literals: readonly number[]): number {
    if (literals.length === 1) return literals[0];
    const all = ++this.variables;
    for (const literal of literals) this.addClause([-all, literal]);
    this.addClause([all, ...literals.map((literal) => -literal)]);
    return all;
  }
}

function invertedIf(inverts: number, value: Value): Value {
  return inverts ? [value[1], value[0]] : value;
}
