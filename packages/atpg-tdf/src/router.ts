import { controllingValue, inversion, isXor, type Logic } from "@atspeed/circuit";
import { not, type Solver } from "@atspeed/sat";
import type { Detection } from "./detection.js";

/** Costs are integers, and one that counts a shut side input is this or more. Five of them still fit 31 bits. */
const BLOCKED = 1 << 28;
/** Dead ends that the search for one route may meet. */
const DEAD_ENDS = 6;
/** Costs are worked out afresh each time the implied literals have grown by this share of all variables. */
const STALE_SHARE = 0.1;

/**
 * The structural search: it leads a fault's effect along one route to an observed net, by assuming the side
 * inputs on the way. It prefers routes that the pair has opened already, which cost nothing.
 *
 * Where the effect reaches a side input too, such a route can fail to detect the fault. Simulation has the
 * last word, and the caller falls back on an exact search.
 */
export class Router {
  /** Work beside the solver's, in its ticks. */
  ticks = 0;
  private readonly solver: Solver;
  /** Per pin, the literal that lets the gate's other inputs through, and what it takes to make it true. */
  private readonly sides: Int32Array;
  private readonly sideCost: Int32Array;
  /** Per pin, the cost of the best route that enters by it; per net, of the best from it. */
  private readonly pinCost: Int32Array;
  private readonly netCost: Int32Array;
  /** Per gate, the cost of opening all its inputs. */
  private readonly total: Int32Array;
  /** Where each level's pins begin, from the last level down. */
  private readonly levelStarts: number[] = [];
  /** Stands for the side inputs that are not encoded yet: a variable that nothing ever implies. */
  private notEncoded = 0;
  private costedAt = 0;

  constructor(private readonly detection: Detection) {
    const { circuit, solver } = detection.frames;
    const { netCount, firstGate, level, faninStart, fanin } = circuit;
    this.solver = solver;
    this.sides = new Int32Array(fanin.length);
    this.sideCost = sideCosts(circuit);
    this.pinCost = new Int32Array(fanin.length);
    this.netCost = new Int32Array(netCount);
    this.total = new Int32Array(netCount);
    for (let gate = netCount - 1; gate >= firstGate; gate--)
      if (gate === firstGate || level[gate - 1] !== level[gate]) this.levelStarts.push(faninStart[gate]);
    this.forget();
    solver.propagate();
    this.refresh();
  }

  /**
   * Encodes every side input on the way to an observed net. Without this, costs know nothing of the pair, but only
   * the cones used are encoded.
   */
  encodeAll(): void {
    for (let pin = 0; pin < this.sides.length; pin++) if (this.pinCost[pin] < BLOCKED) this.side(pin);
  }

  /** To be called when the frames have been cleared. */
  forget(): void {
    this.notEncoded = this.solver.input();
    this.sides.fill(this.notEncoded);
  }

  private side(pin: number): number {
    if (this.sides[pin] === this.notEncoded) this.sides[pin] = this.detection.side(pin);
    return this.sides[pin];
  }

  /**
   * Works out the costs under what the solver has implied. Needed after assumptions are retracted. It runs many
   * times a pair, so it goes through a level's pins with no branch that depends on a gate or a value.
   */
  refresh(): void {
    const { solver, sides, sideCost, pinCost, netCost, total } = this;
    const { netCount, fanin, pinGate } = this.detection.frames.circuit;
    const { isObserved } = this.detection;
    for (let net = 0; net < netCount; net++) netCost[net] = BLOCKED & (isObserved[net] - 1);
    total.fill(0);
    let end = fanin.length;
    for (const start of this.levelStarts) {
      // At first a pin's cost is that of opening it.
      for (let pin = start; pin < end; pin++) {
        const isOpen = Number(solver.isImplied(sides[pin]));
        const isShut = Number(solver.isImplied(not(sides[pin])));
        pinCost[pin] = (sideCost[pin] & (isOpen - 1)) | (BLOCKED & -isShut);
        total[pinGate[pin]] = least(total[pinGate[pin]] + pinCost[pin], 3 * BLOCKED);
      }
      for (let pin = start; pin < end; pin++) {
        const cost = (pinCost[pin] = netCost[pinGate[pin]] + total[pinGate[pin]] - pinCost[pin]);
        netCost[fanin[pin]] = least(netCost[fanin[pin]], cost);
      }
      end = start;
    }
    this.costedAt = solver.implied().length;
    this.ticks += fanin.length >> 4;
  }

  /** Assumes the literals from `from` up to `to` and a route from the stem, or leaves the solver as it was. */
  admit(literals: ArrayLike<number>, from: number, to: number, stem: number): boolean {
    const { solver } = this;
    if (stem >= 0 && this.netCost[stem] >= BLOCKED) return false;
    for (let at = from; at < to; at++) if (solver.isImplied(not(literals[at]))) return false;
    const { depth } = solver;
    for (let at = from; at < to; at++) solver.assume(literals[at]);
    if (!solver.propagate() || (stem >= 0 && !this.route(stem))) {
      solver.retractTo(depth);
      solver.propagate();
      return false;
    }
    if (solver.implied().length - this.costedAt > STALE_SHARE * solver.variableCount) this.refresh();
    return true;
  }

  /** Assumes a route from the stem. If there is none, some assumptions are left on the solver. */
  route(stem: number): boolean {
    const { solver } = this;
    const { faninStart, pinGate } = this.detection.frames.circuit;
    // Pins still to try, the best last, each with the solver's depth at which it branches off.
    const choices: number[] = [];
    for (let net = stem, deadEnds = 0; !this.detection.isObserved[net];) {
      if (this.offer(net, choices) === 0) deadEnds++;
      for (;;) {
        if (choices.length === 0 || deadEnds > DEAD_ENDS) return false;
        solver.retractTo(choices.pop()!);
        const pin = choices.pop()!;
        net = pinGate[pin];
        for (let side = faninStart[net]; side < faninStart[net + 1]; side++)
          if (side !== pin) solver.assume(this.side(side));
        if (solver.propagate()) break;
        deadEnds++;
      }
    }
    return true;
  }

  private offer(net: number, choices: number[]): number {
    const { solver, sides, pinCost } = this;
    const { fanoutStart, fanout, faninStart, pinGate } = this.detection.frames.circuit;
    const open: number[] = [];
    for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++) {
      const pin = fanout[at];
      let isOpen = pinCost[pin] < BLOCKED;
      for (let side = faninStart[pinGate[pin]]; isOpen && side < faninStart[pinGate[pin] + 1]; side++) {
        isOpen = side === pin || !solver.isImplied(not(sides[side]));
      }
      if (isOpen) open.push(pin);
    }
    this.ticks += 1 + open.length;
    if (open.length > 1) open.sort((a, b) => pinCost[b] - pinCost[a]);
    for (const pin of open) choices.push(pin, solver.depth);
    return open.length;
  }
}

function least(a: number, b: number): number {
  return b + ((a - b) & ((a - b) >> 31));
}

/** Per pin, about how many sources it takes to make its net non-controlling (Goldstein's controllability). */
function sideCosts(circuit: Logic): Int32Array {
  const { netCount, firstGate, kind, faninStart, fanin, pinGate } = circuit;
  const MOST = 1e4;
  const cost = new Int32Array(2 * netCount).fill(1);
  for (let gate = firstGate; gate < netCount; gate++) {
    const controlling = Math.max(0, controllingValue(kind[gate]));
    let all = 0;
    let cheapest = MOST;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      all += cost[2 * fanin[pin] + 1 - controlling];
      cheapest = Math.min(cheapest, cost[2 * fanin[pin] + controlling]);
    }
    const decided = 2 * gate + (controlling ^ inversion(kind[gate]));
    cost[decided ^ 1] = Math.min(all, MOST);
    cost[decided] = isXor(kind[gate]) ? cost[decided ^ 1] : cheapest;
  }
  return fanin.map((net, pin) => {
    const controlling = controllingValue(kind[pinGate[pin]]);
    return controlling < 0 ? 0 : cost[2 * net + 1 - controlling];
  });
}
