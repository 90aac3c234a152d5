// Fault simulation for supply current tests. No faulty circuit is simulated: a pair detects a fault if, in the good
// circuit, the site switches and a gate that it feeds shows that.
import { controllingValue, type Logic, type Pair } from "@atspeed/circuit";
import { LANES, lowestLane, Simulator, WORDS } from "@atspeed/logic-sim";
import { type DetectionRule, type IddtModel, type Load, type Site, siteOf } from "./sites.js";

export interface FaultSetting {
  readonly circuit: Logic;
  readonly model: IddtModel;
  /** `published` is the patent's `switching`, which does not ask whether another input hides the late one. */
  readonly rule: DetectionRule | "published";
}

/** Detection is local to a site and the gates that it feeds, so one fault-free simulation serves every fault. */
export class IddtFaultSimulator {
  private readonly simulator: Simulator;
  private readonly sites = new Map<number, Site>();
  private before: Int32Array = new Int32Array();
  private after: Int32Array = new Int32Array();

  constructor(private readonly setting: FaultSetting) {
    this.simulator = new Simulator(setting.circuit);
  }

  /** Calls `visit` with a fault's index and a word of the pairs that detect it; bit 0 is pair `firstPair`. */
  scan(
    pairs: readonly Pair[],
    faults: ArrayLike<number>,
    visit: (index: number, firstPair: number, lanes: number) => void,
  ): void {
    const sites = Array.from(faults, (fault) => this.site(fault));
    for (let first = 0; first < pairs.length; first += LANES) {
      this.simulator.load(pairs, first);
      this.before = this.simulator.values("v1");
      this.after = this.simulator.values("v2");
      // No net switches in a lane that is left over, since all its sources are unknown.
      const words = Math.min(WORDS, Math.ceil((pairs.length - first) / 32));
      for (let index = 0; index < sites.length; index++) {
        for (let word = 0; word < words; word++) {
          const lanes = this.detecting(sites[index], word);
          if (lanes !== 0) visit(index, first + 32 * word, lanes);
        }
      }
    }
  }

  /** Per pair, the indices of the faults that it detects. */
  detections(pairs: readonly Pair[], faults: ArrayLike<number>): number[][] {
    const lists = pairs.map((): number[] => []);
    this.scan(pairs, faults, (index, firstPair, lanes) => {
      for (let rest = lanes; rest !== 0; rest &= rest - 1) lists[firstPair + lowestLane(rest)].push(index);
    });
    return lists;
  }

  private site(fault: number): Site {
    let site = this.sites.get(fault);
    if (!site) this.sites.set(fault, (site = siteOf(this.setting.circuit, fault)));
    return site;
  }

  private detecting({ net, value, feedsEndpoint, loads }: Site, word: number): number {
    const { model, rule } = this.setting;
    const active = model === "gate" ? this.leaving(net, value, word) : this.switching(net, word);
    if (active === 0 || feedsEndpoint) return active;
    let seen = 0;
    for (const load of loads) {
      const switches = rule === "propagation" ? -1 : this.switching(load.gate, word);
      seen |= rule === "published" ? switches : switches & this.passing(load, word);
    }
    return active & seen;
  }

  private leaving(net: number, value: number, word: number): number {
    return this.before[(2 * net + value) * WORDS + word] & this.after[(2 * net + 1 - value) * WORDS + word];
  }

  private switching(net: number, word: number): number {
    return this.leaving(net, 0, word) | this.leaving(net, 1, word);
  }

  private passing({ gate, sides }: Load, word: number): number {
    if (!sides) return 0;
    const controlling = controllingValue(this.setting.circuit.kind[gate]);
    let lanes = -1;
    for (const side of sides) {
      const zero = controlling === 0 ? 0 : this.after[2 * side * WORDS + word];
      const one = controlling === 1 ? 0 : this.after[(2 * side + 1) * WORDS + word];
      lanes &= zero | one;
    }
    return lanes;
  }
}
