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
  /** Chooses those three among the `ui_in`, `uio_in` and `uo_out` pins of a Tiny Tapeout design. */
  readonly preset?: "tiny-tapeout";
  readonly chains?: number;
}

/** Undefined if ports are to be added. `design` is asked for only under a preset. */
export function sharedPinsOf(
  options: PinOptions,
  design: () => { flat: FlatNetlist; protocol: Protocol },
): SharedPins | undefined {
  const { testMode, sharedEnable, sharedIns, sharedOuts, preset, chains = 1 } = options;
  if (testMode === undefined) {
    if (!preset && !sharedEnable && !sharedIns && !sharedOuts) return undefined;
    throw new InputError(
      "shared pins need a test mode",
      "Give `testMode`: an input that the design can do without, such as ui_in[7]",
    );
  }
  if (!preset) {
    if (sharedEnable && sharedIns && sharedOuts)
      return { testMode, scanEnable: sharedEnable, scanIns: sharedIns, scanOuts: sharedOuts };
    throw new InputError(
      "`testMode` adds no ports",
      "Give `preset`, or all of `sharedEnable`, `sharedIns` and `sharedOuts`",
    );
  }

  const { flat, protocol } = design();
  const taken = [testMode, sharedEnable, ...(sharedIns ?? [])];
  const named = (...buses: string[]): string[] =>
    buses.flatMap((bus) =>
      protocol.scan.ports.filter(({ port, role }) => port === bus && role === "data").map(({ name }) => name),
    );
  const inputs = named("ui_in", "uio_in").filter((name) => !taken.includes(name));
  const outputs = flat.ports.filter(({ port }) => port === "uo_out").map(({ name }) => name);
  if (inputs.length === 0 || outputs.length === 0)
    throw new InputError(
      "this is no Tiny Tapeout design: it has no ui_in or no uo_out",
      "Leave out `preset`",
      { file: flat.netlist.file },
    );

  const scanEnable = sharedEnable ?? inputs.shift()!;
  const count = Math.min(sharedIns?.length ?? sharedOuts?.length ?? chains, inputs.length, outputs.length);
  return {
    testMode,
    scanEnable,
    scanIns: sharedIns ?? inputs.slice(0, count),
    scanOuts: sharedOuts ?? outputs.slice(0, count),
    clock: "clk",
  };
}
