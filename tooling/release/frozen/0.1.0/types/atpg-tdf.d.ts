import { GenerationOptions, FaultStatus } from './atpg-core.js';
import { Circuit, Pair, Delays } from './circuit.js';
import { LineOptions, LineGrade } from './fault-sim.js';
interface LineClassification {
    readonly faults: bigint;
    readonly testable: bigint;
    readonly untestable: bigint;
    readonly aborted: bigint;
    readonly list: Int32Array;
    readonly statusOf: (index: number) => "testable" | "untestable" | "aborted";
}
declare function classifyLineFaults(circuit: Circuit, options?: Omit<LineOptions & GenerationOptions, "detections" | "fill">): Promise<LineClassification>;
interface LineTests {
    readonly patterns: readonly Pair[];
    readonly faults: Readonly<Record<"total" | "detected" | "untestable" | "aborted", bigint>>;
    readonly grade: LineGrade;
    readonly statusOf: (index: number) => FaultStatus;
}
interface LineTestOptions extends LineOptions, GenerationOptions {
    readonly existing?: readonly Pair[];
}
declare function generateLineTests(circuit: Circuit, options?: LineTestOptions): Promise<LineTests>;
interface TimingAwareOptions extends Omit<LineTestOptions, "model"> {
    readonly delays?: Delays;
}
interface SmallDelayCoverage {
    readonly coverage: number;
    readonly onTestablePaths: bigint;
    readonly onLongestPath: bigint;
    readonly exact: boolean;
}
declare function gradeSmallDelays(circuit: Circuit, patterns: readonly Pair[], options?: Omit<TimingAwareOptions, "existing" | "fill" | "detections">): Promise<SmallDelayCoverage | undefined>;
declare function generateTimingAwareTests(circuit: Circuit, options?: TimingAwareOptions): Promise<LineTests & {
    readonly smallDelays?: SmallDelayCoverage;
}>;
declare function generateWithInputLaunch(circuit: Circuit, options?: Omit<LineTestOptions, "existing">): Promise<LineTests>;
export { type LineClassification, type LineTestOptions, type LineTests, type SmallDelayCoverage, type TimingAwareOptions, classifyLineFaults, generateLineTests, generateTimingAwareTests, generateWithInputLaunch, gradeSmallDelays };
