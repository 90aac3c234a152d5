import { GenerationOptions, FaultStatus } from './atpg-core.js';
import { Circuit, Pair, Delays, Logic, TestMode } from './circuit.js';
import { RunOptions } from './tasks.js';
type IddtModel = "gate" | "open";
type DetectionRule = "switching" | "propagation";
interface IddtFaultOptions {
    readonly model?: IddtModel;
    readonly rule?: DetectionRule;
    readonly faults?: Int32Array;
}
declare function iddtFaults(circuit: Circuit, model: IddtModel): Int32Array;
declare function describeIddtFault(circuit: Circuit, model: IddtModel, fault: number): string;
type Testability = "testable" | "untestable" | "aborted";
interface IddtClassification {
    readonly faults: bigint;
    readonly testable: bigint;
    readonly untestable: bigint;
    readonly aborted: bigint;
    readonly list: Int32Array;
    readonly status: readonly Testability[];
    readonly ease: Float64Array;
}
declare function classifyIddtFaults(circuit: Circuit, options?: IddtFaultOptions & Omit<GenerationOptions, "fill"> & RunOptions): Promise<IddtClassification>;
type Procedure = "two-vector" | "five-valued";
interface IddtGenerationOptions extends IddtFaultOptions, GenerationOptions, RunOptions {
    readonly procedure?: Procedure;
}
interface IddtTests {
    readonly patterns: readonly Pair[];
    readonly faults: Readonly<Record<"total" | "detected" | "untestable" | "aborted", bigint>>;
    readonly list: Int32Array;
    readonly status: readonly FaultStatus[];
}
declare function generateIddtTests(circuit: Circuit, options?: IddtGenerationOptions): Promise<IddtTests>;
interface IddtGrade {
    readonly faults: bigint;
    readonly detected: bigint;
    readonly list: Int32Array;
    readonly firstPair: Int32Array;
    readonly pairsGraded: number;
}
declare function gradeIddtFaults(circuit: Circuit, patterns: readonly Pair[], options?: IddtFaultOptions & RunOptions): Promise<IddtGrade>;
declare function iddtFaultsByPair(circuit: Circuit, patterns: readonly Pair[], options?: IddtFaultOptions): Generator<Int32Array, void>;
interface Trains {
    readonly initial: Uint8Array;
    readonly start: Int32Array;
    readonly time: Float64Array;
    readonly value: Uint8Array;
    readonly causePin: Int32Array;
    readonly cause: Int32Array;
}
declare function describeTrain(trains: Trains, net: number): string;
type DelayMode = "transport" | "inertial";
interface TimingOptions {
    readonly delays?: Delays;
    readonly delayMode?: DelayMode;
    readonly maxEvents?: number;
}
interface Slowdown {
    readonly pins: readonly number[];
    readonly rise: number;
    readonly fall: number;
    readonly by?: "input" | "output";
}
declare function gateDelays(circuit: Logic, delayOf: (gate: number) => number): Delays;
declare class TimingSimulator {
    private readonly circuit;
    readonly delays: Delays;
    private readonly inertial;
    private readonly maxEvents;
    private readonly start;
    private readonly cursor;
    private time;
    private value;
    private causePin;
    private cause;
    private count;
    private slowdown?;
    constructor(circuit: Logic, options?: TimingOptions);
    simulate({ v1, v2 }: Pair, slowdown?: Slowdown): Trains;
    private switchGate;
    private schedule;
    private append;
    private grow;
}
interface IddtPathOptions extends TimingOptions, RunOptions {
    readonly rule?: DetectionRule;
    readonly ends?: "any" | "endpoints";
    readonly countingBytes?: number;
}
interface IddtPathGrade {
    readonly faults: bigint;
    readonly detected: bigint;
    readonly exact: boolean;
    readonly detectedAtMost: bigint;
    readonly toEndpoints: {
        readonly faults: bigint;
        readonly detected: bigint;
    };
    readonly newFaults: readonly bigint[];
    readonly pairsGraded: number;
    detects(path: {
        readonly source: number;
        readonly rising: boolean;
        readonly pins: readonly number[];
    }): boolean;
}
declare function gradeIddtPaths(circuit: Circuit, patterns: readonly Pair[], options?: IddtPathOptions): Promise<IddtPathGrade>;
interface IddtPathGenerationOptions extends IddtPathOptions, TestMode {
    readonly target?: number;
    readonly candidates?: readonly Pair[];
    readonly maxPairs?: number;
    readonly seed?: number;
}
interface IddtPathTests {
    readonly patterns: readonly Pair[];
    readonly grade: IddtPathGrade;
    readonly pairsTried: number;
    readonly targetMet: boolean;
    readonly untestable: bigint;
}
declare function generateIddtPathTests(circuit: Circuit, options?: IddtPathGenerationOptions): Promise<IddtPathTests>;
interface Technology {
    readonly supplyVoltage: number;
    readonly thresholdN: number;
    readonly thresholdP: number;
    readonly switchingVoltage: number;
    readonly peakShortCircuitCurrent: number;
    readonly transitionTime: number;
    readonly inputCapacitance: number;
    readonly outputCapacitance: number;
    readonly gateDelay: number;
    readonly delayPerTransitionTime?: number;
}
declare const defaultTechnology: Technology;
declare function parseTechnology(source: string, { file }?: {
    file?: string;
}): Technology;
interface Waveform {
    readonly time: Float64Array;
    readonly current: Float64Array;
}
declare function chargeOf({ time, current }: Waveform): number;
declare function currentAt({ time, current }: Waveform, instant: number): number;
declare function pulseWidthOf({ time, current }: Waveform, threshold: number): number;
type DefectSite = {
    readonly kind: "open";
    readonly net: number;
    readonly pin?: number;
} | {
    readonly kind: "delay";
    readonly net: number;
    readonly edge?: "rise" | "fall";
};
type Defect = DefectSite & {
    readonly size: number;
};
interface CurrentOptions extends TimingOptions {
    readonly delays?: Delays;
    readonly technology?: Partial<Technology>;
    readonly threshold?: number;
}
interface PulseSummary {
    readonly pulseWidth: number;
    readonly charge: number;
}
declare class CurrentSimulator {
    readonly circuit: Logic & Pick<Circuit, "cells">;
    readonly technology: Technology;
    readonly threshold: number;
    readonly timing: TimingSimulator;
    constructor(circuit: Logic & Pick<Circuit, "cells">, options?: CurrentOptions);
    simulate(pair: Pair, defect?: Defect): {
        trains: Trains;
        waveform: Waveform;
    };
    summarize(pair: Pair, defect?: Defect): PulseSummary;
    behindOpen({ net, pin }: {
        net: number;
        pin?: number;
    }): {
        pins: number[];
        stretchPerOhm: number;
    };
    private inject;
    private pulsesOf;
}
interface Readings {
    readonly pulseWidth: number;
    readonly current: number;
    readonly charge: number;
}
interface Limits extends Readings {
    readonly threshold: number;
    readonly instant: number;
}
interface Judgement {
    readonly readings: Readings;
    readonly failed: (keyof Readings)[];
}
interface SimulatedLimitOptions {
    readonly technology: Technology;
    readonly threshold: number;
    readonly margin?: number;
    readonly period?: number;
    readonly instant?: number;
}
interface DeviceLimitOptions {
    readonly threshold: number;
    readonly sigmas?: number;
    readonly instant?: number;
}
declare function judgeWaveform(waveform: Waveform, limits: Limits): Judgement;
declare function limitsFromSimulation(good: Waveform, options: SimulatedLimitOptions): Limits;
declare function limitsFromDevices(devices: readonly Waveform[], options: DeviceLimitOptions): Limits;
interface OpenSample {
    readonly resistance: number;
    readonly charge: number;
    readonly delay: number;
}
declare function fitLine(xs: readonly number[], ys: readonly number[]): {
    slope: number;
    intercept: number;
    rSquared: number;
};
declare function calibrateOpens(technology: Technology, samples: readonly OpenSample[]): Technology;
interface Traces {
    readonly good: Waveform;
    readonly faulty?: Waveform;
    readonly measured?: Waveform;
}
declare function writeWaveformCsv(traces: Traces): Generator<string, void>;
declare function writeVcd(circuit: Circuit, trains: Trains, traces: Traces): Generator<string, void>;
declare function plotWaveforms(traces: Traces, options?: {
    title?: string;
    limits?: Limits;
}): string;
interface Resolution {
    readonly charge?: number;
    readonly time?: number;
}
declare const TIME_UNITS: {
    readonly s: 1000000000;
    readonly ms: 1000000;
    readonly us: 1000;
    readonly ns: 1;
    readonly ps: 0.001;
};
declare const VALUE_UNITS: {
    readonly A: 1000;
    readonly mA: 1;
    readonly uA: 0.001;
    readonly nA: 0.000001;
    readonly V: 1000;
    readonly mV: 1;
    readonly uV: 0.001;
};
interface WaveformCsvOptions {
    readonly file?: string;
    readonly channel?: number;
    readonly timeUnit?: keyof typeof TIME_UNITS;
    readonly valueUnit?: keyof typeof VALUE_UNITS;
    readonly shunt?: number;
    readonly launch?: number;
    readonly baseline?: number;
    readonly onWarning?: (message: string) => void;
}
declare function parseWaveformCsv(text: string, options?: WaveformCsvOptions): Waveform;
interface SmallestDefectOptions extends CurrentOptions, RunOptions {
    readonly resolution: Resolution;
    readonly sites?: readonly DefectSite[];
    readonly pairsPerSite?: number;
}
interface Revealed {
    readonly size: number;
    readonly pair: number;
    readonly detector: "charge" | "pulseWidth";
}
interface SmallestDefect {
    readonly site: DefectSite;
    readonly revealed?: Revealed;
}
declare function defectSites(circuit: Logic): DefectSite[];
declare function smallestDefects(circuit: Logic & Pick<Circuit, "cells">, pairs: readonly Pair[], options: SmallestDefectOptions): Promise<SmallestDefect[]>;
export { type CurrentOptions, CurrentSimulator, type Defect, type DefectSite, type DelayMode, type DetectionRule, type DeviceLimitOptions, type IddtClassification, type IddtFaultOptions, type IddtGenerationOptions, type IddtGrade, type IddtModel, type IddtPathGenerationOptions, type IddtPathGrade, type IddtPathOptions, type IddtPathTests, type IddtTests, type Judgement, type Limits, type OpenSample, type Procedure, type PulseSummary, type Readings, type Resolution, type Revealed, type SimulatedLimitOptions, type Slowdown, type SmallestDefect, type SmallestDefectOptions, type Technology, type Testability, type TimingOptions, TimingSimulator, type Traces, type Trains, type Waveform, type WaveformCsvOptions, calibrateOpens, chargeOf, classifyIddtFaults, currentAt, defaultTechnology, defectSites, describeIddtFault, describeTrain, fitLine, gateDelays, generateIddtPathTests, generateIddtTests, gradeIddtFaults, gradeIddtPaths, iddtFaults, iddtFaultsByPair, judgeWaveform, limitsFromDevices, limitsFromSimulation, parseTechnology, parseWaveformCsv, plotWaveforms, pulseWidthOf, smallestDefects, writeVcd, writeWaveformCsv };
