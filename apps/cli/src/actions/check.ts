import { checkChip, loadChip } from "@atspeed/flow";
import type { Call } from "../frame/call.js";
import { present } from "../frame/present.js";

export async function check(call: Call): Promise<void> {
  // The result says all that the notes would, and more.
  const chip = await loadChip({ ...call.chipOptions, onNote: undefined });
  await present(call, await checkChip(chip, call.options));
}
