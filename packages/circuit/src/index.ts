export { type Budgets, resolveBudgets } from "./budgets.js";
export { type BuilderOptions, CircuitBuilder, type NetRef, type Origin } from "./builder.js";
export { checkedCount, oneOf } from "./checks.js";
export {
  type CellMap,
  type Circuit,
  controllingValue,
  countLines,
  inversion,
  isXor,
  type Logic,
  logicOf,
  mixesDirections,
  NetKind,
  nextStateNet,
  pinCount,
  type ScanCell,
  type ScanChain,
  sinkCount,
} from "./circuit.js";
export { IntList } from "./draft.js";
export { InputError, locate, type Place } from "./errors.js";
export { ExceptionMatcher, type PathException } from "./exceptions.js";
export { Heap } from "./heap.js";
export {
  checkDelays,
  type Delays,
  type Path,
  type PathFault,
  type RiseFall,
  type Sensitization,
  unitDelays,
  weakestOf,
} from "./paths.js";
export { copyPair, evaluate, type MaskOf, type Pair, X } from "./patterns.js";
export { type Random, seededRandom } from "./random.js";
export { FREE, type Launch, type TestMode, type TestRules, testRules } from "./test-mode.js";
