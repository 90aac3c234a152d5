import { InputError } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";
import type { Protocol } from "@atspeed/scan";
import type { SharedPins } from "@atspeed/scan-insert";

export interface PinOptions {
  /** The input that the design gives up. With it no port is added: the other roles share ports with the design. */
  readonly testMode?: string;
  readonly sharedEnable?: string;
  readonly sharedIns?: readonly string[];
  readonly sharedOuts?: readonly string[];
  /** Adds an on-chip clock controller. With `testMode`, its slow clock and its trigger are shared inputs too. */
  readonly clockController?: boolean;
  readonly sharedClock?: string;
  readonly sharedTrigger?: string;
  /** Chooses the shared pins among the `ui_in`, `uio_in` and `uo_out` pins of a Tiny Tapeout design. */
  readonly preset?: "tiny-tapeout";
  readonly chains?: number;
}

/** Undefined if ports are to be added. `design` is asked for only under a preset. */
export function sharedPinsOf(
  options: PinOptions,
  design: () => { flat: FlatNetlist; protocol: Protocol },
): SharedPins | undefined {
  const { testMode, sharedEnable, sharedIns, sharedOuts, preset, chains = 1 } = options;
  const { clockController, sharedClock: slowClock, sharedTrigger: trigger } = options;
  if (testMode === undefined) {
    if (!preset && !sharedEnable && !sharedIns && !sharedOuts && !slowClock && !trigger) return undefined;
    throw new InputError(
      "shared pins need a test mode",
      "Give `testMode`: an input that the design can do without, such as ui_in[7]",
    );
  }
  if (!preset) {
    if (sharedEnable && sharedIns && sharedOuts)
      return {
        testMode,
        scanEnable: sharedEnable,
        scanIns: sharedIns,
        scanOuts: sharedOuts,
        slowClock,
        trigger,
      };
    throw new InputError(
      "`testMode` adds no ports",
      "Give `preset`, or all of `sharedEnable`, `sharedIns` and `sharedOuts`",
    );
  }

  const { flat, protocol } = design();
  const taken = [testMode, sharedEnable, slowClock, trigger, ...(sharedIns ?? [])];
  const bitsOf = (...buses: string[]): string[] =>
    buses.flatMap((bus) =>
      flat.ports
        .filter(({ port }) => port === bus)
        .sort((a, b) => (a.index ?? 0) - (b.index ?? 0))
        .map(({ name }) => name),
    );
  const data = protocol.scan.ports.filter(({ role }) => role === "data").map(({ name }) => name);
  const inputs = bitsOf("ui_in", "uio_in").filter((name) => data.includes(name) && !taken.includes(name));
  const outputs = bitsOf("uo_out");
  if (inputs.length < (clockController ? 4 : 2) || outputs.length === 0)
    throw new InputError(
      "this is no Tiny Tapeout design: it has no ui_in or no uo_out",
      "Leave out `preset`",
      { file: flat.netlist.file },
    );

  const scanEnable = sharedEnable ?? inputs.shift()!;
  const forController = clockController
    ? { slowClock: slowClock ?? inputs.shift(), trigger: trigger ?? inputs.shift() }
    : {};
  const count = Math.min(sharedIns?.length ?? sharedOuts?.length ?? chains, inputs.length, outputs.length);
  return {
    testMode,
    scanEnable,
    scanIns: sharedIns ?? inputs.slice(0, count),
    scanOuts: sharedOuts ?? outputs.slice(0, count),
    clock: "clk",
    ...forController,
    // On the chip, ena is high while the design is selected, and the three uio buses are one set of two-way pads.
    fixedInputs: bitsOf("ena"),
    hiddenOutputs: bitsOf("uio_out", "uio_oe"),
  };
}
