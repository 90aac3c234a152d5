export { adoptGuide, readCube, saveCubes, simulateGuides, writeGuide } from "./cubes";
export { buildFrames } from "./frames";
export { setNoise } from "./justify";
export { allocate, takeTicks } from "./memory";
export { prepareMiter } from "./miter";
export { setEndpoints, setGates, setReaders } from "./netlist";
export { cheapestLane, invitingLanes, possibleLanes, surveyRoutes } from "./routes";
export {
  draftFound,
  dropDraft,
  propose,
  freezeInputs,
  justifyDraft,
  merge,
  prepareSearch,
  searchAlone,
  startBlock,
} from "./search";
