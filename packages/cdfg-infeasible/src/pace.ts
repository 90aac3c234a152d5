// A signal can only fire between tasks of the event loop. So long work is written as generators, which yield wherever
// they could stop, and no query to the solver is long.
import type { Answer, Solver } from "@atspeed/sat";

export type Work<T> = Generator<void, T>;

/** Ends the analysis of a process, which keeps what it has found. */
class Stopped extends Error {}

const PAUSE_MS = 50;
/** Conflicts for the first try at a query, in which CaDiCaL takes part, and for each further one. */
const FIRST_CONFLICTS = 3000;
const SLICE_CONFLICTS = 500;

export class Pace {
  private resumed = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  get isStopped(): boolean {
    return this.signal?.aborted ?? false;
  }

  async run<T>(work: Work<T>): Promise<T> {
    for (;;) {
      if (this.isDue()) await this.pause();
      const step = work.next();
      if (step.done) return step.value;
    }
  }

  async solve(solver: Solver, assumptions: readonly number[], conflicts: number): Promise<Answer> {
    if (this.isDue()) await this.pause();
    let answer = await solver.solveHard(assumptions, { conflicts: Math.min(conflicts, FIRST_CONFLICTS) });
    for (let left = conflicts - FIRST_CONFLICTS; answer === "unknown" && left > 0; left -= SLICE_CONFLICTS) {
      if (this.isDue()) await this.pause();
      answer = solver.solve(assumptions, { conflicts: SLICE_CONFLICTS });
    }
    return answer;
  }

  async breathe(): Promise<void> {
    if (this.isDue()) await this.pause();
  }

  private isDue(): boolean {
    return this.signal !== undefined && (this.signal.aborted || performance.now() - this.resumed > PAUSE_MS);
  }

  private async pause(): Promise<void> {
    if (!this.isStopped) await new Promise((resolve) => setTimeout(resolve));
    this.resumed = performance.now();
    if (this.isStopped) throw new Stopped();
  }
}

/** Nothing if the signal aborts first. */
export async function unlessStopped<T>(pace: Pace, work: () => Promise<T>): Promise<T | undefined> {
  try {
    return pace.isStopped ? undefined : await work();
  } catch (error) {
    if (error instanceof Stopped) return undefined;
    throw error;
  }
}
