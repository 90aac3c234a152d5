export { type Insertion, insertScan } from "./insert.js";
export type { InsertOptions, SharedPins } from "./options.js";
export { writeScanDef } from "./write/scan-def.js";
export { type SdcOptions, writeSdc } from "./write/sdc.js";
