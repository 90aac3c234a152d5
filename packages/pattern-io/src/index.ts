export { writePinTable } from "./board/pin-table.js";
export { TINY_TAPEOUT_PLAYER } from "./board/player.js";
export { compareResponses, type Comparison, expectedResponses, joinComparisons } from "./check/responses.js";
export { enforceTestMode, type TesterMode } from "./check/test-mode.js";
export { type CsvCell, writeCsv } from "./csv.js";
export { ignoresChains } from "./earlier.js";
export { parsePathList, type PathListOptions } from "./paths/read.js";
export { writePathList } from "./paths/write.js";
export type { PatternSet } from "./patterns/pattern-set.js";
export { parsePatterns, PatternReader } from "./patterns/read.js";
export { looksLikeTestSet, parseTestSet, type StoredTestSet } from "./patterns/read-test-set.js";
export { writeTestSet } from "./patterns/write-test-set.js";
export { writePatterns } from "./patterns/write.js";
export { replayTestSet, type TestSetReplay } from "./replay/check.js";
export type { ReplayedGroup } from "./replay/grouper.js";
export { parseProtocol, type TestProtocol } from "./stil/read-protocol.js";
export { looksLikeStil } from "./stil/syntax.js";
export {
  parseStil,
  type StilOptions,
  type StilPatterns,
  type StilStreamOptions,
  streamStil,
} from "./stil/read.js";
export type { StilStream } from "./stil/source.js";
export { stilWriter, writeStil } from "./stil/write.js";
export { writeProtocol } from "./stil/write-protocol.js";
export { testbenchWriter, writeTestbench } from "./testbench/write.js";
export { cyclesOf } from "./tester/cycles.js";
export type { TesterOptions } from "./tester/one-capture.js";
export { type ScanProgram, scanProgram } from "./tester/scan-program.js";
export type { ResetTest, TestGroup, TestSet } from "./tester/test-set.js";
export type { TimingOptions } from "./tester/timing.js";
export { isChainAssumed, type TestedDesign } from "./tester/wiring.js";
export { describeFault, type ListedFault, parseFaultList, writeFaultList } from "./fault-list.js";
export { STROBE_AT } from "./tester/timing.js";
