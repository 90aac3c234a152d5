// The signal groups of the STIL that we write, and the waveform characters for them.
import { Level } from "@atspeed/design";
import { gathered, spell } from "../bytes.js";
import { type ClockLevels, isFreeRunning, type Pins, spellClocks } from "../tester/pins.js";
import { quoted } from "./names.js";

/** A group with no signal cannot be declared, and is left out wherever it would be used. */
export class Group {
  readonly name: string;
  /** In quotes. */
  readonly members: readonly string[];

  constructor(wanted: string, pins: readonly number[], { channels }: Pins) {
    const taken = new Set(channels.map(({ name }) => name));
    this.name = wanted;
    while (taken.has(this.name)) this.name = `_${this.name}`;
    this.members = pins.map((pin) => quoted(channels[pin]));
  }

  /** `"group"=data; `, or nothing for an empty group. */
  assign(data: string): string {
    return this.members.length > 0 ? `${quoted(this)}=${data}; ` : "";
  }

  assignAll(character: string): string {
    return this.assign(`\\r${this.members.length} ${character}`);
  }
}

/** A signal has one character in a cycle, so two-way pins are a group apart, whose characters drive or compare. */
export class Groups {
  readonly clocks: Group;
  readonly inputs: Group;
  readonly outputs: Group;
  readonly twoWay: Group;
  /** Places in `Pins.inputs` and `Pins.outputs`. */
  readonly #inputPlaces: number[];
  readonly #outputPlaces: number[];
  readonly #twoWayPlaces: (readonly [input: number, output: number])[];

  constructor(private readonly pins: Pins) {
    const inputAt = new Map(pins.inputs.map((pin, at) => [pin, at]));
    const outputAt = new Map(pins.outputs.map((pin, at) => [pin, at]));
    const inputs = pins.inputs.filter((pin) => !outputAt.has(pin));
    const outputs = pins.outputs.filter((pin) => !inputAt.has(pin));
    const twoWay = pins.inputs.filter((pin) => outputAt.has(pin));

    this.clocks = new Group("_clk", pins.clocks, pins);
    this.inputs = new Group("_pi", inputs, pins);
    this.outputs = new Group("_po", outputs, pins);
    this.twoWay = new Group("_io", twoWay, pins);
    this.#inputPlaces = inputs.map((pin) => inputAt.get(pin)!);
    this.#outputPlaces = outputs.map((pin) => outputAt.get(pin)!);
    this.#twoWayPlaces = twoWay.map((pin) => [inputAt.get(pin)!, outputAt.get(pin)!]);
  }

  /** With `runsFast`, the fast clocks of clock controllers get `F`: many pulses in one slow cycle. */
  spellClocks(levels: ClockLevels, runsFast = false): string {
    const { pins } = this;
    return spellClocks(pins, levels).replace(/./g, (usual, at: number) =>
      runsFast && isFreeRunning(pins, pins.clocks[at]) ? "F" : usual,
    );
  }

  spellInputs(inputs: Uint8Array): string {
    return spell(gathered(inputs, this.#inputPlaces), "01NZ");
  }

  spellOutputs(outputs: Uint8Array): string {
    return spell(gathered(outputs, this.#outputPlaces), "LHX");
  }

  spellTwoWay(inputs: Uint8Array, outputs?: Uint8Array): string {
    const characters = this.#twoWayPlaces.map(([input, output]) =>
      inputs[input] === Level.Floating ? "LHX"[outputs?.[output] ?? Level.Unknown] : "01N"[inputs[input]],
    );
    return characters.join("");
  }

  /** Every signal that is driven. Without `clocks`, they get `R`, which rests from the start of the cycle. */
  assignCycle(inputs: Uint8Array, clocks?: ClockLevels): string {
    return (
      (clocks ? this.clocks.assign(this.spellClocks(clocks)) : this.clocks.assignAll("R")) +
      this.inputs.assign(this.spellInputs(inputs)) +
      this.twoWay.assign(this.spellTwoWay(inputs))
    );
  }
}
