// A container is usually given a share of CPU time and not a set of cores, so it sees all the cores of its host.
// More threads than that share only get in each other's way.
import { readFileSync } from "node:fs";

type Read = (file: string) => string;

function readIfThere(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** In cores. "max" under cgroups 2, -1 under cgroups 1 and a missing file all mean no limit. */
function quotaOf(folder: string, isVersion2: boolean, read: Read): number {
  const [time, period] = isVersion2
    ? read(`${folder}/cpu.max`).split(" ")
    : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  const cores = Number(time) / Number(period);
  return cores > 0 ? cores : Infinity;
}

/** The tightest quota of this process's control group and of those above it, in cores. */
export function cpuQuota(read: Read = readIfThere): number {
  let least = Infinity;
  for (const [, controllers, path] of read("/proc/self/cgroup").matchAll(/^\d+:([^:]*):(.*)$/gm)) {
    const isVersion2 = controllers === "";
    if (!isVersion2 && !controllers.split(",").includes("cpu")) continue;

    // A container may see its own group as the root, whatever the path says.
    const names = path.split("/").filter(Boolean);
    for (let depth = 0; depth <= names.length; depth++) {
      const folder = [isVersion2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu", ...names.slice(0, depth)].join(
        "/",
      );
      least = Math.min(least, quotaOf(folder, isVersion2, read));
    }
  }
  return least;
}
