interface Job<Shared, Input, Output> {
    readonly name: string;
    prepare(shared: Shared, closed?: AbortSignal): TaskRunner<Input, Output> | Promise<TaskRunner<Input, Output>>;
}
type TaskRunner<Input, Output> = (input: Input) => Output | Promise<Output>;
interface OpenJob<Input, Output> {
    run(input: Input): Promise<Output>;
    close(): void;
}
interface Executor {
    readonly concurrency: number;
    open<Shared, Input, Output>(job: Job<Shared, Input, Output>, shared: Shared): OpenJob<Input, Output>;
}
interface Progress {
    readonly phase: string;
    readonly fraction: number;
}
interface RunOptions {
    readonly executor?: Executor;
    readonly signal?: AbortSignal;
    readonly onProgress?: (progress: Progress) => void;
}
declare function yieldToHost(): Promise<void>;
declare const inProcess: Executor;
declare function runInOrder<Shared, Input, Output>(job: Job<Shared, Input, Output>, shared: Shared, inputs: Iterable<Input> | AsyncIterable<Input>, options?: RunOptions & {
    readonly window?: number | (() => number);
}): AsyncGenerator<Output, void>;
interface Sliceable<List> {
    readonly length: number;
    slice(start: number, end: number): List;
}
declare function inSlices<List>(list: Sliceable<List>, size: number): List[];
export { type Executor, type Job, type OpenJob, type Progress, type RunOptions, type TaskRunner, inProcess, inSlices, runInOrder, yieldToHost };
