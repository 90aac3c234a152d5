import { withRoom } from "./arrays.js";

const DECAY = 0.92;
const RESCALE_ABOVE = 1e100;

/**
 * The variables that took part in the conflicts of the current query, most active first (VSIDS).
 * No other variable is ever in the heap, so an easy query pays nothing for it.
 */
export class ActivityHeap {
  private activity = new Float64Array(1);
  /** Per variable, its index in `heap` counting from 1, or 0. */
  private position = new Int32Array(1);
  private heap = new Int32Array(2);
  private size = 0;
  private increment = 1;
  private readonly bumped: number[] = [];

  reserve(variables: number): void {
    this.activity = withRoom(this.activity, variables);
    this.position = withRoom(this.position, variables);
    this.heap = withRoom(this.heap, variables + 1);
  }

  clear(): void {
    if (this.bumped.length === 0) return;
    for (const variable of this.bumped) this.activity[variable] = this.position[variable] = 0;
    this.bumped.length = this.size = 0;
    this.increment = 1;
  }

  bump(variable: number): void {
    if (this.activity[variable] === 0) this.bumped.push(variable);
    this.activity[variable] += this.increment;
    this.siftUp(variable, this.position[variable] || ++this.size);
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < RESCALE_ABOVE) return;
    this.increment /= RESCALE_ABOVE;
    for (const variable of this.bumped) {
      this.activity[variable] = Math.max(this.activity[variable] / RESCALE_ABOVE, Number.MIN_VALUE);
    }
  }

  /** Puts a variable that lost its value back, if it has been bumped. */
  restore(variable: number): void {
    if (this.position[variable] === 0 && this.activity[variable] > 0) this.siftUp(variable, ++this.size);
  }

  /** The most active variable, or 0 when there is none. */
  pop(): number {
    if (this.size === 0) return 0;
    const { heap, activity, position } = this;
    const top = heap[1];
    const moved = heap[this.size--];
    let at = 1;
    for (let child = 2; child <= this.size; child = 2 * at) {
      if (child < this.size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[moved]) break;
      position[(heap[at] = heap[child])] = at;
      at = child;
    }
    position[(heap[at] = moved)] = at;
    position[top] = 0;
    return top;
  }

  private siftUp(variable: number, from: number): void {
    const { heap, activity, position } = this;
    let at = from;
    for (; at > 1 && activity[heap[at >> 1]] < activity[variable]; at >>= 1) {
      position[(heap[at] = heap[at >> 1])] = at;
    }
    position[(heap[at] = variable)] = at;
  }
}
