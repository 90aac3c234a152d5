export { type CsvCell, writeCsv } from "./csv.js";
export type { PatternSet } from "./patterns/pattern-set.js";
export { parsePatterns, PatternReader } from "./patterns/read.js";
export { writePatterns } from "./patterns/write.js";
