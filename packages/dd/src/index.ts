export { Bdd } from "./bdd.js";
export { type DiagramOptions, NodeLimitError } from "./node-table.js";
export { Zdd } from "./zdd.js";
