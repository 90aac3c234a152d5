// The ports of the test. Each is added, or taken from the shared ones, when something first needs it.
import type { FlatNetlist, PortBit } from "@atspeed/design";
import type { DesignPort } from "@atspeed/scan";
import { quote, someOf } from "@atspeed/text";
import type { Editor } from "./edit/editor.js";
import type { Signal } from "./edit/hierarchy.js";
import type { SharedPins } from "./options.js";

export interface AddedPort {
  readonly name: string;
  readonly direction: "input" | "output";
}

export class TestPins {
  readonly added: AddedPort[] = [];
  /** By port, the levels during capture of those that steer the test, the design's own included. */
  readonly levels = new Map<string, 0 | 1>();
  /** Those of them that have the other level during shift. */
  readonly scanEnables = new Set<string>();
  #testMode?: Signal;
  #scanEnable?: Signal;
  #hasController = false;

  constructor(
    readonly editor: Editor,
    readonly flat: FlatNetlist,
    /** The ports of the chains that the design has already. */
    readonly existing: readonly DesignPort[],
    readonly shared?: SharedPins,
  ) {
    for (const { name, role, value } of existing) {
      if (value !== undefined && (role === "held" || role === "scan-enable")) this.levels.set(name, value);
      if (role === "scan-enable") this.scanEnables.add(name);
    }
    if (shared) this.#checkShared(shared);
  }

  /** The inputs that must be 0 for the chip to work as it did. */
  get zeroInputs(): string[] {
    return this.shared
      ? [this.shared.testMode]
      : this.added.filter(({ direction }) => direction === "input").map(({ name }) => name);
  }

  get testMode(): Signal {
    if (!this.#testMode) {
      this.#testMode = this.shared ? this.port(this.shared.testMode) : this.add("test_mode", "input");
      this.levels.set(this.#nameOf(this.#testMode), 1);
    }
    return this.#testMode;
  }

  get scanEnable(): Signal {
    return (this.#scanEnable ??= this.#makeScanEnable());
  }

  /** The shared inputs that have a part in the test, and so can be no clock or reset of it. */
  get taken(): (string | undefined)[] {
    const { testMode, scanEnable, trigger, scanIns = [], fixedInputs = [] } = this.shared ?? {};
    return [testMode, scanEnable, trigger, ...scanIns, ...fixedInputs];
  }

  forClockController(): { slowClock: Signal; trigger: Signal } {
    const { shared } = this;
    if (shared && (shared.slowClock === undefined || shared.trigger === undefined))
      throw this.flat.netlist.error(
        "a clock controller needs two more shared inputs",
        "Give `sharedClock` and `sharedTrigger`",
      );

    const slowClock = shared ? this.port(shared.slowClock!) : this.add("test_slow_clock", "input");
    const trigger = shared ? this.port(shared.trigger!) : this.add("test_trigger", "input");
    this.levels.set(this.#nameOf(trigger), 0);
    this.#hasController = true;
    return { slowClock, trigger };
  }

  /** A chain whose last cell is an output of the design would seem whole without the test mode, so it starts behind that. */
  scanIn(chain: number, endsAtOutput: boolean): Signal {
    const { editor, shared } = this;
    if (shared) return this.port(shared.scanIns[chain]);

    const port = this.add(`scan_in_${chain}`, "input");
    return endsAtOutput && this.#testMode
      ? editor.gate(port.scope, "scan_in_gate", "and", [port, this.#testMode])
      : port;
  }

  /** A shared output shows the chain only while it shifts, so that tests still see what it shows otherwise. */
  driveScanOut(chain: number, last: Signal): void {
    const { editor, shared } = this;
    const { top } = editor.hierarchy;
    if (!shared) {
      const port = this.add(`scan_out_${chain}`, "output");
      // Behind the test mode the pin rests in normal use, and whoever traces the chain finds that it must be held.
      if (this.#testMode) editor.gate(top, "scan_out_gate", "and", [last, this.#testMode], port);
      else top.module.assign(port.bit, editor.hierarchy.bitIn(top, last));
      return;
    }

    const port = this.port(shared.scanOuts[chain]);
    editor.gate(
      top,
      "scan_shared",
      "mux",
      [editor.detach(port.bit, "scan_shared_net"), last, this.scanEnable],
      port,
    );
  }

  add(wanted: string, direction: AddedPort["direction"]): Signal {
    const { top } = this.editor.hierarchy;
    const { name, bits } = top.module.addPort(top.module.freshName(wanted), direction);
    this.added.push({ name, direction });
    return { scope: top, bit: bits[0] };
  }

  port(name: string): Signal {
    const { top } = this.editor.hierarchy;
    const port = this.flat.ports.find((each) => each.name === name);
    const bits = top.module.port(port?.port ?? name)!.bits;
    return {
      scope: top,
      bit: port?.index === undefined ? bits[0] : top.module.bitsOf(`${port.port}[${port.index}]`)[0],
    };
  }

  #makeScanEnable(): Signal {
    const { editor, shared } = this;
    const { top } = editor.hierarchy;
    const pin = shared ? this.port(shared.scanEnable) : this.add("scan_enable", "input");
    this.levels.set(this.#nameOf(pin), 0);
    this.scanEnables.add(this.#nameOf(pin));
    // A chip with a controller could also shift on its fast clock, and whoever traces it must not settle for that.
    return shared || this.#hasController ? editor.gate(top, "scan_enable", "and", [this.testMode, pin]) : pin;
  }

  #nameOf({ scope, bit }: Signal): string {
    return scope.module.bitName(bit);
  }

  #checkShared({ testMode, scanEnable, scanIns, scanOuts, slowClock, trigger }: SharedPins): void {
    const { netlist, ports } = this.flat;
    const check = (names: readonly string[], direction: PortBit["direction"]): void => {
      const fitting = ports.filter((port) => port.direction === direction).map(({ name }) => name);
      for (const [at, name] of names.entries()) {
        if (!fitting.includes(name))
          throw netlist.error(
            `there is no ${direction} ${quote(name)} to share`,
            `Name one of ${someOf(fitting)}`,
          );
        if (names.indexOf(name) !== at)
          throw netlist.error(`${quote(name)} is shared twice`, "Give each role a port of its own");
      }
    };
    check([testMode, scanEnable, ...scanIns, slowClock ?? [], trigger ?? []].flat(), "input");
    check(scanOuts, "output");
    if (scanIns.length === 0 || scanIns.length !== scanOuts.length)
      throw netlist.error(
        "each chain needs a shared input and a shared output",
        "Name as many of one as of the other",
      );
  }
}
