export { conjoin, input, stage, xor } from "./graph";
export * from "./queries";
export { assertLiteral, backtrack, dropTo, retractTo, search } from "./search";
export { setPhase, spend } from "./trail";
