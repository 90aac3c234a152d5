import { PathSet } from "@atspeed/pathsets";
import type { Design } from "../design/load.js";
import type { PathFlags } from "../flags/path.js";

/** The faults of `--paths`, if it is given. */
export async function listedPaths({ circuit }: Design, { paths }: PathFlags): Promise<PathSet | undefined> {
  if (paths === undefined) return undefined;
  const { loadPathList } = await import("../patterns/path-list.js");
  return PathSet.of(circuit, loadPathList(paths, circuit));
}
