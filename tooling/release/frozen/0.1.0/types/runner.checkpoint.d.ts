import { Executor } from './tasks.js';
type RunIdentity = Readonly<Record<string, unknown>>;
interface CheckpointOptions {
    readonly folder: string;
    readonly identity: RunIdentity;
    readonly onWarning?: (message: string) => void;
}
declare function withCheckpoint(executor: Executor, { folder, identity, onWarning }: CheckpointOptions): Executor;
export { type CheckpointOptions, type RunIdentity, withCheckpoint };
