import { InputError } from "@atspeed/circuit";

export interface ClusterOptions {
  /** Told when there is no worker or the server is lost. */
  readonly onWarning?: (message: string) => void;
  /** How long to wait then before the run fails. Default 60. */
  readonly patienceSeconds?: number;
}

const DEFAULT_PATIENCE_SECONDS = 60;

/** Says when a run cannot go on for want of Redis or of workers, and decides when to give up. */
export class StallWatch {
  #problem: string | undefined;
  #stalledMs = 0;

  constructor(
    private readonly server: string,
    private readonly options: ClusterOptions,
  ) {}

  /** `workers` is undefined while Redis is down. Returns an error once patience has run out. */
  observe(workers: number | undefined, sinceLastMs: number): InputError | undefined {
    const { onWarning, patienceSeconds = DEFAULT_PATIENCE_SECONDS } = this.options;
    const isDown = workers === undefined;
    const problem = isDown
      ? `Redis at ${this.server} is not answering`
      : `no worker is connected to ${this.server}`;
    const remedy = isDown ? "Start it again" : "Start one with: atspeed worker --redis URL";
    if (workers) {
      [this.#problem, this.#stalledMs] = [undefined, 0];
    } else if (problem !== this.#problem) {
      this.#problem = problem;
      onWarning?.(`${problem}; waiting up to ${patienceSeconds} s. ${remedy}.`);
    } else if ((this.#stalledMs += sinceLastMs) >= 1000 * patienceSeconds) {
      return new InputError(problem, remedy);
    }
    return undefined;
  }
}
