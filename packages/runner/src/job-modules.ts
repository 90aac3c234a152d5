/** The packages that define jobs, by the part of a job's name before its slash. Each loads on demand. */
export const jobModules = {
  "atpg-pdf": () => import("@atspeed/atpg-pdf/jobs"),
  "atpg-tdf": () => import("@atspeed/atpg-tdf/jobs"),
  "coverage-estimate": () => import("@atspeed/coverage-estimate/jobs"),
  "fault-sim": () => import("@atspeed/fault-sim/jobs"),
  "iddt-sim": () => import("@atspeed/iddt-sim/jobs"),
  "segment-cover": () => import("@atspeed/segment-cover/jobs"),
};
