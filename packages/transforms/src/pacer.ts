import { yieldToHost } from "@atspeed/tasks";

const WORK_MS = 100;

/** Returns the function that tells whether a loop may go on. Now and then it pauses, so that the signal can fire. */
export function pacer(signal?: AbortSignal): () => Promise<boolean> {
  let pauseAt = 0;
  return async () => {
    if (signal && performance.now() >= pauseAt) {
      await yieldToHost();
      pauseAt = performance.now() + WORK_MS;
    }
    return !signal?.aborted;
  };
}
