export { type Insertion, insertScan } from "./insert.js";
export type { InsertOptions, SharedPins, TestPoint } from "./options.js";
export { type RtlSource, synthesise, type Yosys } from "./rtl/synthesise.js";
export { chooseTestPoints } from "./test-points/choose.js";
export { writeScanDef } from "./write/scan-def.js";
export { type SdcOptions, writeSdc } from "./write/sdc.js";
