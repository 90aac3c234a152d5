export { Cluster, type ClusterOptions } from "./cluster/client.js";
export { serveCluster, type ServeOptions } from "./cluster/server.js";
