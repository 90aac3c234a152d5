export { ThreadPool, type ThreadPoolOptions } from "./thread-pool.js";
export { runYosys } from "./yosys.js";
