import { type Executor, type Job, type OpenJob, yieldToHost } from "@atspeed/tasks";
import { CheckpointStore, type RunIdentity } from "./checkpoint/store.js";
import { digest, encode } from "./codec.js";

export type { RunIdentity };

export interface CheckpointOptions {
  readonly folder: string;
  /** A folder that was written under another identity is refused, with the names of what differs. */
  readonly identity: RunIdentity;
  /** Told once if a result cannot be saved, and of saved work that has to be redone. The run goes on. */
  readonly onWarning?: (message: string) => void;
}

/**
 * An executor that saves each task's output, and runs only the tasks that the folder lacks. Tasks are pure and
 * merged in a fixed order, so a run that is started again retraces its steps and ends with the same result.
 */
export function withCheckpoint(
  executor: Executor,
  { folder, identity, onWarning }: CheckpointOptions,
): Executor {
  const store = new CheckpointStore(folder, identity);
  let warned = false;
  const save = (task: string, output: unknown): void => {
    try {
      store.write(task, output);
    } catch (error) {
      if (!warned) onWarning?.(`${folder}: the checkpoint is falling behind: ${(error as Error).message}`);
      warned = true;
    }
  };
  return {
    get concurrency() {
      return executor.concurrency;
    },
    open<Shared, Input, Output>(job: Job<Shared, Input, Output>, shared: Shared): OpenJob<Input, Output> {
      const { name, revision = 1 } = job;
      if (store.noteRevision(name, revision)) {
        const problem = `another version of atspeed saved this checkpoint, and its tasks of ${name} cannot be used`;
        onWarning?.(`${folder}: ${problem}. They are redone.`);
      }

      const opened = executor.open(job, shared);
      const jobDigest = digest(encode(revision === 1 ? [name, shared] : [name, shared, revision]));
      let closed = false;
      return {
        async run(input) {
          const task = digest(jobDigest, encode(input));
          const saved = store.read(task);
          if (saved) {
            await yieldToHost();
            return closed ? new Promise<never>(() => {}) : (saved.output as Output);
          }
          const output = await opened.run(input);
          save(task, output);
          return output;
        },
        close() {
          closed = true;
          opened.close();
        },
      };
    },
  };
}
