// Which endpoints of an at-speed test cannot be trusted on a good chip.
//
// Each net gets its final value, the time by which it has settled, and how far the paths that decide that time have come
// through the timing exceptions. A gate whose input ends on the controlling value settles after that input, whatever the
// others do. Any other gate waits for all its inputs, so a hazard counts as much as a transition.
import {
  controllingValue,
  type Delays,
  ExceptionMatcher,
  inversion,
  type Logic,
  NetKind,
  type Pair,
  type PathException,
  X,
} from "@atspeed/circuit";

export interface CaptureTiming {
  readonly exceptions: readonly PathException[];
  /** With both, a path is late unless it is shorter than the period: a value that comes with the edge races with it. */
  readonly delays?: Delays;
  readonly period?: number;
  /** The launch edge takes what the logic gives, so an exception that `races` can spoil the second vector. */
  readonly launchesByCapture?: boolean;
  /** Per net, 1 for a gate that hides nothing on its inputs, since the test looks at those. */
  readonly isTransparent?: Uint8Array;
}

/** As a time of settling. */
const STEADY = -Infinity;
const NEVER = Infinity;
/** Delays are sums in different orders. */
const SAME_TIME = 1e-9;

export class TimingMasks {
  readonly #matcher: ExceptionMatcher;
  /** Whether an exception names the site. */
  readonly #isNamed: Uint8Array;
  readonly #races: ExceptionMatcher | undefined;
  readonly #finals: Uint8Array;
  readonly #times: Float64Array;
  readonly #progress: bigint[];

  constructor(
    private readonly circuit: Logic,
    private readonly timing: CaptureTiming,
  ) {
    const { netCount, sourceCount, firstGate, kind, fanin, endpoints } = circuit;
    const racing = timing.launchesByCapture ? timing.exceptions.filter(({ races }) => races) : [];
    this.#matcher = new ExceptionMatcher(timing.exceptions);
    this.#races = racing.length > 0 ? new ExceptionMatcher(racing) : undefined;
    this.#isNamed = new Uint8Array(netCount + fanin.length + endpoints.length);
    for (const site of this.#matcher.sites()) this.#isNamed[site] = 1;

    this.#finals = new Uint8Array(netCount);
    this.#times = new Float64Array(netCount).fill(STEADY);
    this.#progress = new Array<bigint>(netCount).fill(0n);
    for (let net = sourceCount; net < firstGate; net++)
      this.#finals[net] = kind[net] === NetKind.Unknown ? X : kind[net] - NetKind.Zero;
  }

  /** The endpoints that some pair may mask. */
  atRisk(): Int32Array {
    const unknown = new Uint8Array(this.circuit.sourceCount).fill(X);
    return this.maskOf({ v1: unknown, v2: unknown });
  }

  /** The endpoints whose value under the second vector is not promised. */
  readonly maskOf = (pair: Pair): Int32Array => {
    const { endpoints } = this.circuit;
    const { delays, period = Number.MAX_VALUE } = this.timing;
    this.#launch(pair);
    do this.#settle();
    while (this.#races && this.#loseRaces(this.#races));

    const masked: number[] = [];
    endpoints.forEach((net, endpoint) => {
      if (this.#times[net] === STEADY) return;
      const time = this.#times[net] + delayOf(delays?.endpoints, endpoint, this.#finals[net]);
      if (time >= period - SAME_TIME || this.#endsExcepted(this.#matcher, endpoint)) masked.push(endpoint);
    });
    return Int32Array.from(masked);
  };

  /**
   * Sources whose transitions mask something under this pair: for each masked endpoint, the start of an excepted path to
   * it, or else of the latest one.
   */
  culprits(pair: Pair): Set<number> {
    const { sourceCount, faninStart, fanin, endpoints } = this.circuit;
    const urgency = (pin: number): number =>
      this.#times[fanin[pin]] !== STEADY && this.#progressAfter(this.#matcher, pin) !== 0n
        ? NEVER
        : this.#timeAfter(pin);

    const sources = Array.from(this.maskOf(pair), (endpoint) => {
      let net = endpoints[endpoint];
      while (net >= sourceCount) {
        let worst = faninStart[net];
        for (let pin = worst + 1; pin < faninStart[net + 1]; pin++)
          if (urgency(pin) > urgency(worst)) worst = pin;
        net = fanin[worst];
      }
      return net;
    });
    return new Set(sources);
  }

  #launch({ v1, v2 }: Pair): void {
    this.#finals.set(v2);
    for (let source = 0; source < v2.length; source++) {
      const isSteady = v1[source] === v2[source] && v2[source] !== X;
      this.#times[source] = isSteady ? STEADY : delayOf(this.timing.delays?.sources, source, v2[source]);
    }
  }

  #settle(): void {
    const { netCount, firstGate, kind, faninStart, fanin } = this.circuit;
    const { isTransparent } = this.timing;
    const finals = this.#finals;
    const times = this.#times;
    this.#progress.fill(0n);

    for (let gate = firstGate; gate < netCount; gate++) {
      // A bit for each value on which an input ends, and for each that one holds throughout.
      let seen = 0;
      let seenSteady = 0;
      let parity = 0;
      let isRestless = false;
      for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
        const value = finals[fanin[pin]];
        seen |= 1 << value;
        parity ^= value;
        if (times[fanin[pin]] === STEADY) seenSteady |= 1 << value;
        else isRestless = true;
      }

      const controlling = controllingValue(kind[gate]);
      const isControlled = controlling >= 0 && (seen & (1 << controlling)) !== 0;
      const plain = isControlled ? controlling : controlling < 0 ? parity : 1 - controlling;
      finals[gate] = !isControlled && seen & (1 << X) ? X : plain ^ inversion(kind[gate]);

      const hides = isControlled && !isTransparent?.[gate];
      if (!isRestless || (hides && seenSteady & (1 << controlling))) times[gate] = STEADY;
      else if (hides) this.#followFirst(gate, controlling);
      else this.#followAll(gate);
    }
  }

  /** Any controlling input decides the gate, so the one that is promised soonest counts. */
  #followFirst(gate: number, controlling: number): void {
    const { faninStart, fanin } = this.circuit;
    let [time, progress, isFirst] = [NEVER, 0n, true];

    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      if (this.#finals[fanin[pin]] !== controlling) continue;
      const [own, ownProgress] = [this.#timeAfter(pin), this.#progressAfter(this.#matcher, pin)];
      const isAlike = (ownProgress === 0n) === (progress === 0n);
      if (isFirst || (isAlike ? own < time : ownProgress === 0n && own !== NEVER))
        [time, progress] = [own, ownProgress];
      isFirst = false;
    }
    this.#times[gate] = time;
    this.#progress[gate] = progress;
  }

  #followAll(gate: number): void {
    const { faninStart } = this.circuit;
    let time = STEADY;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++)
      time = Math.max(time, this.#timeAfter(pin));
    this.#times[gate] = time;
    this.#progress[gate] = this.#progressOfAll(this.#matcher, gate);
  }

  #timeAfter(pin: number): number {
    const { fanin, pinGate } = this.circuit;
    return this.#times[fanin[pin]] + delayOf(this.timing.delays?.pins, pin, this.#finals[pinGate[pin]]);
  }

  #progressOfAll(matcher: ExceptionMatcher, gate: number): bigint {
    const { faninStart, fanin } = this.circuit;
    let progress = 0n;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const own = this.#times[fanin[pin]] === STEADY ? 0n : this.#progressAfter(matcher, pin);
      if (own !== 0n && own !== progress) progress = progress === 0n ? own : progress | own;
    }
    return progress;
  }

  /** A net's own entry stops short of its site, which is passed here. A source's entry stays `0n`. */
  #progressAfter(matcher: ExceptionMatcher, pin: number): bigint {
    const { netCount, fanin } = this.circuit;
    return this.#past(matcher, this.#past(matcher, this.#progress[fanin[pin]], fanin[pin]), netCount + pin);
  }

  #past(matcher: ExceptionMatcher, progress: bigint, site: number): bigint {
    return this.#isNamed[site] ? matcher.advance(progress, site) : progress;
  }

  #endsExcepted(matcher: ExceptionMatcher, endpoint: number): boolean {
    const { netCount, fanin, endpoints } = this.circuit;
    const onNet = this.#past(matcher, this.#progress[endpoints[endpoint]], endpoints[endpoint]);
    return matcher.matchesAny(this.#past(matcher, onNet, netCount + fanin.length + endpoint));
  }

  /**
   * Makes each flip-flop unknown that a racing path may disturb at the launch edge, and tells whether there is a further
   * one. No final value hides such a disturbance. If there is none, all is left as `#settle` left it.
   */
  #loseRaces(races: ExceptionMatcher): boolean {
    const { netCount, firstGate, inputCount, sourceCount, outputCount, endpoints } = this.circuit;
    const [times, progress] = [this.#times, this.#progress];
    const settled = progress.slice();
    for (let gate = firstGate; gate < netCount; gate++)
      if (times[gate] !== STEADY) progress[gate] = this.#progressOfAll(races, gate);

    const lost: number[] = [];
    for (let net = inputCount; net < sourceCount; net++) {
      const endpoint = outputCount + net - inputCount;
      if (
        times[net] !== NEVER &&
        times[endpoints[endpoint]] !== STEADY &&
        this.#endsExcepted(races, endpoint)
      )
        lost.push(net);
    }

    for (const net of lost) [this.#finals[net], times[net]] = [X, NEVER];
    for (let gate = firstGate; gate < netCount; gate++) progress[gate] = settled[gate];
    return lost.length > 0;
  }
}

function delayOf(delays: Delays["pins"] | undefined, at: number, final: number): number {
  if (!delays) return 0;
  return final === X ? Math.max(delays.rise[at], delays.fall[at]) : final ? delays.rise[at] : delays.fall[at];
}
