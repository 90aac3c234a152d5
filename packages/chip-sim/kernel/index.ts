export { compareAndSave, imitate, passOn, restore } from "./lanes";
export { drive, levelsIn, pack, sample, unpack } from "./levels";
export { evaluateAll, readRings, writeRings } from "./rings";
export { spreadSets, startSets, widen } from "./sets";
export { put, setGraph, setRegisters, setScratch, settle, settleLogic, wakeAll } from "./settle";
export { and, copy, valuesOf } from "./values";
