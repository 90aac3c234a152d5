import { yieldToHost } from "./in-process.js";

const STRETCH_MS = 50;

export interface Pacer {
  /** Cheap enough to ask at every step of a loop. */
  isDue(): boolean;
  pause(): Promise<void>;
}

/** For a long loop of short steps, which must let timers and signal handlers run now and then. */
export function pacer(): Pacer {
  let due = performance.now() + STRETCH_MS;
  return {
    isDue: () => performance.now() >= due,
    async pause() {
      await yieldToHost();
      due = performance.now() + STRETCH_MS;
    },
  };
}
