export { adoptGuide, readCube, simulateGuides, writeGuide } from "./cubes";
export { buildFrames } from "./frames";
export { setNoise } from "./justify";
export { allocate, takeTicks } from "./memory";
export { prepareMiter } from "./miter";
export { setEndpoints, setGates, setReaders } from "./netlist";
export { cheapestLane, possibleLanes, surveyRoutes } from "./routes";
export { keep, prepareSearch, search, startBlock } from "./search";
