export { gateArea } from "./gate-area.js";
export { parseLiberty } from "./library.js";
