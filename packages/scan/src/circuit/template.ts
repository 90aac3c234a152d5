import { NetKind } from "@atspeed/circuit";
import type { Cell } from "@atspeed/design";
import { type Formula, type Gate, gatesOf } from "@atspeed/design/logic";

export interface TemplateGate extends Gate {
  /** Per input, the pin of the cell that it is. */
  readonly ports: readonly (string | undefined)[];
  /** Which of the formulas it is the value of, or -1. */
  readonly root: number;
}

/**
 * The gates for some formulas of one cell. A pin that several gates need gets a buffer, so that each pin of the
 * cell is exactly one pin of a gate: one fault site, and one place on a path.
 */
export function templateOf(cell: Cell, formulas: readonly Formula[]): TemplateGate[] {
  const trees = formulas.map(gatesOf);
  const uses = new Int32Array(cell.pins.length);
  for (const signal of trees.flat().flatMap((gate) => gate.inputs))
    if (signal >= 0 && signal < uses.length) uses[signal]++;

  const template: TemplateGate[] = [];
  const buffers = new Map<number, number>();
  uses.forEach((count, pin) => {
    if (count < 2) return;
    buffers.set(pin, ~template.length);
    template.push({ kind: NetKind.Buf, inputs: [pin], ports: [cell.pins[pin]], root: -1 });
  });
  trees.forEach((gates, root) => {
    const offset = template.length;
    gates.forEach((gate, at) => {
      const inputs = gate.inputs.map((signal) =>
        signal < 0 ? signal - offset : (buffers.get(signal) ?? signal),
      );
      const ports = inputs.map((signal) => (signal < 0 ? undefined : cell.pins[signal]));
      template.push({ kind: gate.kind, inputs, ports, root: at === gates.length - 1 ? root : -1 });
    });
  });
  return template;
}
