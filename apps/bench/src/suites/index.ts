/** Each loads on demand. */
export const suites = {
  counts: () => import("./counts.js"),
  "coverage-estimate": () => import("./coverage-estimate.js"),
  "gf-multiplier": () => import("./gf-multiplier.js"),
  "iddt-current": () => import("./iddt-current.js"),
  "iddt-faults": () => import("./iddt-faults.js"),
  "infeasible-paths": () => import("./infeasible-paths.js"),
  "line-faults": () => import("./line-faults.js"),
  "path-release": () => import("./path-release.js"),
  "real-chips": () => import("./real-chips.js"),
  scale: () => import("./scale.js"),
  "segment-cover": () => import("./segment-cover.js"),
  signoff: () => import("./signoff.js"),
  speed: () => import("./speed.js"),
  startup: () => import("./startup.js"),
  tester: () => import("./tester.js"),
  transforms: () => import("./transforms.js"),
};
