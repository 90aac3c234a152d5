// The user's set-up cycles may take a controller to its test state by a sequence that no tracing would find. They are
// simulated. Of the bits that are then known, those count that stay as they are, whatever else the tests do.
import type { Controls } from "./controls.js";
import type { Levels } from "./mode.js";
import type { ScanOptions } from "./options.js";
import type { Structure } from "./structure.js";

export function settledByCycles(structure: Structure, controls: Controls, options: ScanOptions): Levels {
  return new Map();
}
