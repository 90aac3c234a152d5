export { simulate, steadySources, transpose } from "./frames";
export { setCircuit } from "./layout";
export { detect, setFanout, setScratch } from "./lines";
export { sensitise } from "./paths";
