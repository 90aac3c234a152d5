// Makes one flip-flop shift: it becomes the library's scan cell of the same function, or gets a multiplexer.
import { type Cell, NONE } from "@atspeed/design";
import { input, inputsOf, not } from "@atspeed/design/logic";
import type { Bit } from "@atspeed/scan/tracing";
import { isSameFunction, stateOutputs, withLevels } from "./cells/functions.js";
import { type ScanTwin, scanTwin } from "./cells/scan-twin.js";
import type { Placed } from "./edit/editor.js";
import type { Signal } from "./edit/hierarchy.js";
import type { View } from "./view.js";
import type { Work } from "./work.js";

/** A data pin that the next state follows while the other pins have these levels. */
interface DataWay {
  readonly pin: number;
  readonly levels: ReadonlyMap<number, 0 | 1>;
}

const MOST_STEERING_PINS = 4;

export class ScanCells {
  /** How many got a multiplexer. */
  multiplexed = 0;
  readonly #twins = new Map<string, ScanTwin | undefined>();
  /** The pins of multi-bit cells that are forced already, as slots. */
  readonly #forced = new Set<number>();

  constructor(
    readonly work: Work,
    readonly view: View,
  ) {}

  canShift(bit: Bit): boolean {
    const cell = this.view.flat.cells[bit.instance];
    return (
      stateOutputs(cell, bit.index).length > 0 &&
      (this.#isUnstitched(bit) || !!this.#twinOf(bit) || !!dataWay(cell, bit))
    );
  }

  /** It takes `from` while `enable` is 1. Returns the signal that shows it. */
  stitch(bit: Bit, from: Signal, enable: Signal): Signal {
    const { editor } = this.work;
    const twin = this.#isUnstitched(bit) ? undefined : this.#twinOf(bit);
    const original = editor.placed(this.view.flat, bit.instance);
    const placed = twin ? swap(original, twin) : original;

    const { scan } = placed.cell.states[bit.index];
    if (scan && (twin || this.#isUnstitched(bit))) {
      editor.connect(
        placed,
        scan.enablePin,
        scan.shiftsAt ? enable : editor.complement(placed.scope, enable),
      );
      editor.connect(placed, scan.inPin, from);
    } else this.#multiplex(bit, placed, from, enable);

    const outputs = stateOutputs(placed.cell, bit.index).map(({ index }) => index);
    const shown = outputs.map((pin) => editor.signalOn(placed, pin)).find(Boolean);
    if (shown) return shown;
    const wire = editor.wire(placed.scope, "scan_link");
    editor.connect(placed, outputs[0], wire);
    return wire;
  }

  #multiplex(bit: Bit, placed: Placed, from: Signal, enable: Signal): void {
    const { editor } = this.work;
    const { scope } = placed;
    const { pin, levels } = dataWay(placed.cell, bit)!;

    for (const [other, level] of levels) {
      const slot = this.view.flat.firstSlot.items[bit.instance] + other;
      if (!this.#forced.has(slot))
        editor.connect(
          placed,
          other,
          editor.forced(scope, "scan_force", editor.signalOn(placed, other), enable, level),
        );
      this.#forced.add(slot);
    }
    const data = editor.signalOn(placed, pin) ?? editor.constant(0);
    editor.connect(placed, pin, editor.gate(scope, "scan_mux", "mux", [data, from, enable]));
    this.multiplexed++;
  }

  /** A scan cell whose scan enable is open or tied off, as synthesis leaves it. */
  #isUnstitched({ instance, state: { scan } }: Bit): boolean {
    const { flat, mode } = this.view;
    if (!scan || flat.cells[instance].states.length > 1) return false;
    const net = flat.netOn(instance, scan.enablePin);
    return net === NONE || (mode.levelOf(net) === 1 - scan.shiftsAt && !mode.isPort(net));
  }

  #twinOf({ instance }: Bit): ScanTwin | undefined {
    const { flat } = this.view;
    const cell = flat.cells[instance];
    const used = cell.outputs.map(({ pin }) => pin).filter((pin) => flat.netOn(instance, pin) !== NONE);
    const key = `${used.join()} ${cell.name}`;
    if (!this.#twins.has(key))
      this.#twins.set(
        key,
        cell.origin === "library" ? scanTwin(this.work.editor.catalogue, cell, used) : undefined,
      );
    return this.#twins.get(key);
  }
}

function swap({ scope, instance, cell }: Placed, twin: ScanTwin): Placed {
  const signals = instance.connections.filter(({ pin }) => cell.pins.includes(String(pin)));
  for (const { pin } of signals) instance.disconnect(String(pin));
  instance.type = twin.cell.name;

  for (const { pin, bits } of signals)
    if (twin.pins.has(String(pin))) instance.connect(twin.pins.get(String(pin))!, bits);
  for (const [pin, level] of twin.ties) instance.connect(pin, level);
  return { scope, instance, cell: twin.cell };
}

/** Tries each data pin against every setting of the others, such as an enable or a synchronous reset. */
function dataWay({ pins }: Cell, { state }: Bit): DataWay | undefined {
  const read = inputsOf(state.data).filter((pin) => pin < pins.length);
  if (read.length > MOST_STEERING_PINS + 1) return undefined;

  for (const pin of read) {
    const others = read.filter((each) => each !== pin);
    for (let setting = 0; setting < 2 ** others.length; setting++) {
      const levels = new Map(others.map((other, at) => [other, (setting >> at) & 1 ? 1 : 0] as const));
      const left = withLevels(state.data, levels);
      if (!isSameFunction(left, input(pin)) && !isSameFunction(left, not(input(pin)))) continue;

      // Pins that no longer matter, such as the data of a mode that is not selected, need no gate.
      for (const other of others) {
        const fewer = new Map([...levels].filter(([each]) => each !== other));
        if (isSameFunction(withLevels(state.data, fewer), left)) levels.delete(other);
      }
      return { pin, levels };
    }
  }
  return undefined;
}
