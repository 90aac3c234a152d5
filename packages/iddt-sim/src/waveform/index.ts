export { type CurrentOptions, CurrentSimulator, type PulseSummary } from "./current-model.js";
export type { Defect, DefectSite } from "./defects.js";
export {
  type DeviceLimitOptions,
  type Judgement,
  judgeWaveform,
  type Limits,
  limitsFromDevices,
  limitsFromSimulation,
  type Readings,
  type SimulatedLimitOptions,
} from "./detectors.js";
export type { Electrical } from "./electrical.js";
export { calibrateOpens, fitLine, type OpenSample } from "./equations.js";
export { type LibraryModel, libraryModel } from "./library-model.js";
export { plotWaveforms } from "./plot.js";
export type { Resolution } from "./promising-pairs.js";
export { parseWaveformCsv, type WaveformCsvOptions } from "./read-csv.js";
export type { Slowdown } from "./slowdown.js";
export {
  defectSites,
  type Revealed,
  type SmallestDefect,
  type SmallestDefectOptions,
  smallestDefects,
} from "./smallest-defects.js";
export { defaultTechnology, parseTechnology, type Technology } from "./technology.js";
export {
  type DelayMode,
  gateDelays,
  type TimingOptions,
  TimingSimulator,
} from "./timing-simulator.js";
export { describeTrain, type Trains } from "./trains.js";
export { chargeOf, currentAt, pulseWidthOf, type Waveform } from "./waveform.js";
export { type Traces, writeVcd, writeWaveformCsv } from "./write.js";
