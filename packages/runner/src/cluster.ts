export { Cluster } from "./cluster/client.js";
export { serveCluster, type ServeOptions } from "./cluster/server.js";
export type { ClusterOptions } from "./cluster/stall-watch.js";
