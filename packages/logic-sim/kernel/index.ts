export { decodeDigits } from "./digits";
export { compileSteps, simulate, steadySources } from "./frames";
export { setCircuit } from "./layout";
export { detect, setSites } from "./lines";
export { sensitise, setJunctions } from "./paths";
export { setFanout, setTrialScratch } from "./stems";
export { transpose, untranspose } from "./transpose";
