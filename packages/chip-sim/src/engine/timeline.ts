import type { Run } from "@atspeed/design";

/** Times are whole femtoseconds here, so that sums of them compare exactly. */
const TICKS_PER_NS = 1e6;

/** A strobe, or a time at which the chip settles: after drives, or when a slow pin may show a transition. */
export interface Moment {
  readonly isStrobe: boolean;
  /** Indexes into the run's events. */
  readonly events: number[];
  /** How many of the last settlings gave values that have held at some time within the delay before this one. */
  readonly recent: number;
}

/** Turns cycles into moments, for a chip whose slow pins have one delay. With no slow pins, that is 0. */
export class Timeline {
  readonly #delay: number;
  /** From the start of the next cycle: the settlings that may be recent, newest first, and those that are due. */
  #past: number[] = [];
  #due: number[] = [];
  /** Whether the last cycle left the timeline as it found it, so that more such cycles have the same moments. */
  isSteady = false;

  constructor(delay: number) {
    this.#delay = ticks(delay);
  }

  nextCycle({ events, period }: Run): Moment[] {
    const before = this.#describe();
    const moments: Moment[] = [];
    const catchUp = (time: number): void => {
      while (this.#due[0] < time) moments.push(this.#settleAt(this.#due[0], []));
    };

    events.forEach(({ kind, time }, index) => {
      catchUp(ticks(time));
      const previous = events[index - 1];
      if (kind === "strobe") moments.push({ isStrobe: true, events: [index], recent: 0 });
      else if (previous?.kind === "drive" && previous.time === time) moments.at(-1)?.events.push(index);
      else moments.push(this.#settleAt(ticks(time), [index]));
    });
    catchUp(ticks(period));

    this.#past = this.#past.map((time) => time - ticks(period));
    this.#due = this.#due.map((time) => time - ticks(period));
    this.isSteady = this.#describe() === before;
    return moments;
  }

  /** How many of a steady run's last cycles hold settlings that can be recent after it, other than the very last. */
  cyclesRemembered({ period }: Run): number {
    if (this.#past.length === 0 || this.#past[0] <= -this.#delay) return 0;
    return Math.ceil(this.#delay / ticks(period)) + 1;
  }

  #settleAt(time: number, events: number[]): Moment {
    if (this.#delay === 0) return { isStrobe: false, events, recent: 0 };

    const oldest = this.#past.findIndex((past) => past <= time - this.#delay);
    const recent = oldest < 0 ? this.#past.length : oldest + 1;
    this.#past = [time, ...this.#past.slice(0, recent)];
    this.#due = this.#due.filter((due) => due > time);
    if (events.length > 0) this.#due.push(time + this.#delay);
    return { isStrobe: false, events, recent };
  }

  #describe(): string {
    return this.#delay === 0 ? "" : `${this.#past.join()};${this.#due.join()}`;
  }
}

function ticks(nanoseconds: number): number {
  return Math.round(nanoseconds * TICKS_PER_NS);
}
