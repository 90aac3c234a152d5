import type { MaskOf, PathException } from "@atspeed/circuit";
import type { Request } from "../../faults/model.js";
import { masksFor } from "../../timing/masks.js";

/** The chip's timing, as the engines for paths take it. */
export function pathTiming({ chip, mode }: Pick<Request, "chip" | "mode">): {
  exceptions: readonly PathException[];
  maskOf?: MaskOf;
} {
  const masks = masksFor(chip, chip.circuit, mode.launch ?? "enhanced");
  return { exceptions: chip.timing?.untimed ?? [], maskOf: masks?.maskOf };
}
