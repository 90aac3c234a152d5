export { conjoin, input, stage, xor } from "./graph";
export * from "./queries";
export { replyAt } from "./reply";
export { assertLiteral, backtrack, dropTo, retractTo, search } from "./search";
export { setPhase, spend } from "./trail";
export * from "./routes/walk";
