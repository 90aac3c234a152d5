import type { NetKind } from "@atspeed/circuit";
import type { CellLibrary, CellOptions as FlattenOptions } from "@atspeed/design";
import { gateArea as leastArea } from "@atspeed/liberty";

/** A Liberty file, from `parseLiberty`. */
export interface Library
  extends Pick<CellLibrary, "name" | "cellNames">, Partial<Pick<CellLibrary, "cell">> {}

export interface CellOptions extends Omit<FlattenOptions, "libraries"> {
  /** The first that has a cell gives it. */
  readonly libraries?: readonly Library[];
}

export function cellLibraries(libraries: readonly Library[] = []): readonly CellLibrary[] {
  if (libraries.every((library): library is CellLibrary => library.cell !== undefined)) return libraries;
  throw new TypeError("a library must come from parseLiberty");
}

/** The area of the smallest cell whose one output is this gate of all its inputs, if the libraries have one. */
export function gateArea(libraries: readonly Library[], kind: NetKind, inputs: number): number | undefined {
  return leastArea(cellLibraries(libraries), kind, inputs);
}
