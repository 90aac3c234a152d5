export * from "./faults/index.js";
export * from "./waveform/index.js";
