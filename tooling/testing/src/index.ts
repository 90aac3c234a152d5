export { isExcepted, randomExceptions } from "./exceptions.js";
export { fuzz } from "./fuzz.js";
export { detectsLineFault } from "./line-oracle.js";
export { allPathFaults, faultKey, pathJudge, testedPathFaults, twoFrames } from "./oracle.js";
export { dataPath, needs, refcheck, scratchFolder } from "./outside.js";
export { randomCircuit, randomPairs, randomTestMode, type Shape } from "./random-circuit.js";
export { freePort, startRedis, type TestRedis } from "./redis.js";
export { allPairs } from "./tester.js";
