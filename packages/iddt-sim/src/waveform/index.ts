export { type DelayMode, gateDelays, type TimingOptions, TimingSimulator } from "./timing-simulator.js";
export { describeTrain, type Trains } from "./trains.js";
