import { Executor, Job, OpenJob } from './tasks.js';
interface ThreadPoolOptions {
    readonly concurrency?: number;
    readonly keepCallerFree?: boolean;
    readonly aloneMs?: number;
    readonly workerFile?: URL;
    readonly onWarning?: (message: string) => void;
}
declare class ThreadPool implements Executor {
    #private;
    readonly concurrency: number;
    constructor(options?: ThreadPoolOptions);
    open<Shared, Input, Output>(job: Job<Shared, Input, Output>, shared: Shared): OpenJob<Input, Output>;
    close(): void;
}
export { ThreadPool, type ThreadPoolOptions };
