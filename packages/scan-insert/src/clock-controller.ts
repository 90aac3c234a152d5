// An on-chip clock controller lets a slow tester test at speed. The design's clock runs on freely, and in test mode the
// flip-flops take the tester's slow clock instead. When the tester raises the trigger, they get two fast pulses:
//
//   trigger ─► q0 ─► q1 ─► q2 ─► q3      on the fast clock's rising edge; q0 and q1 synchronise
//   open = q1 and not q3                 two periods long, and taken on the falling edge, so that no pulse is cut
//   clock = not test mode ? fast : trigger ? fast and open : slow
//
// With the trigger low the flip-flops clear by themselves, so they need no reset and are on no chain.
import type { Editor } from "./edit/editor.js";
import type { Signal } from "./edit/hierarchy.js";
import type { Work } from "./work.js";

export class ClockController {
  /** What the design gets in place of its clock port. */
  readonly output: Signal;
  /** The port of the tester's clock. */
  readonly slowClock: string;
  readonly #editor: Editor;
  readonly #fast: Signal;
  readonly #trigger: Signal;
  readonly #pulses: Signal;

  /** Puts in the multiplexers only, so that the mends find the slow clock and take nothing here for a violation. */
  constructor({ editor, pins, mends, clockPorts }: Work, port: string) {
    const { top } = editor.hierarchy;
    const { slowClock, trigger } = pins.forClockController();
    this.#editor = editor;
    this.#fast = pins.port(port);
    this.#trigger = trigger;
    this.#pulses = editor.wire(top, "scan_burst_pulses");
    this.output = editor.detach(this.#fast.bit, "scan_burst_clock");
    this.slowClock = top.module.bitName(slowClock.bit);

    const inTest = editor.gate(top, "scan_burst", "mux", [slowClock, this.#pulses, trigger]);
    editor.gate(top, "scan_burst", "mux", [this.#fast, inTest, pins.testMode], this.output);
    clockPorts.add(port);
    mends.push({ kind: "clock-controlled", at: port });
  }

  /** Adds the pulse cutter. Call it once the chains are stitched. */
  complete(): void {
    const editor = this.#editor;
    const { top } = editor.hierarchy;
    const stage = (data: Signal, isFalling = false): Signal =>
      editor.flipFlop(top, "scan_burst_stage", { data, clock: this.#fast, isFalling }).output;

    const started = stage(stage(this.#trigger));
    const ended = stage(stage(started));
    const open = editor.gate(top, "scan_burst", "and", [started, editor.complement(top, ended)]);
    editor.gate(top, "scan_burst", "and", [this.#fast, stage(open, true)], this.#pulses);
  }
}
