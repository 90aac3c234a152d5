import { Executor, Job, OpenJob } from './tasks.js';
interface ClusterOptions {
    readonly onWarning?: (message: string) => void;
    readonly patienceSeconds?: number;
}
declare class Cluster implements Executor {
    #private;
    concurrency: number;
    static connect(url: string, options?: ClusterOptions): Promise<Cluster>;
    private constructor();
    open<Shared, Input, Output>(job: Job<Shared, Input, Output>, shared: Shared): OpenJob<Input, Output>;
    close(): Promise<void>;
}
interface ServeOptions {
    readonly executor?: Executor;
    readonly signal: AbortSignal;
    readonly onNotice?: (message: string) => void;
}
declare function serveCluster(url: string, options: ServeOptions): Promise<void>;
export { Cluster, type ClusterOptions, type ServeOptions, serveCluster };
