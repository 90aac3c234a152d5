import { decidingPin, gatedClockPin, literalOf } from "../cells/functions.js";
import type { View } from "../view.js";
import type { Work } from "../work.js";
import { groupBy, interpose, rootOf } from "./roots.js";
import type { TestCells } from "./test-cells.js";

/** How many different values the words of a latch array can hold at once. Each further one costs a test cell and XORs. */
const KINDS_OF_WORD = 4;

/** Holds every latch open in test mode, which makes it a buffer. Clock gates and lock-up latches are left alone. */
export function openLatches(work: Work, view: View, cells: TestCells): void {
  const { editor, pins } = work;
  const { flat, structure, mode } = view;

  const enables = structure.bits.flatMap(({ instance, state }) => {
    if (state.kind !== "latch" || !state.clock || gatedClockPin(flat.cells[instance])) return [];
    if (mode.valueOf(instance, state.clock) === 1 || work.isScanned(flat.instanceName(instance))) return [];
    const [pin, level] = decidingPin(state.clock, 1) ?? [];
    return pin === undefined || level === undefined ? [] : [{ instance, pin, level }];
  });

  const words = groupBy(enables, ({ instance, pin }) => rootOf(view, { instance, pin }).net);
  varyWords(
    work,
    view,
    cells,
    words.map((word) => word.map(({ instance }) => instance)),
  );

  for (const group of groupBy(enables, ({ instance, pin, level }) => 2 * flat.netOn(instance, pin) + level)) {
    interpose(editor, view, group, (enable) =>
      editor.forced(enable.scope, "scan_latch", enable, pins.testMode, group[0].level),
    );
    for (const { instance } of group)
      work.mends.push({ kind: "latch-opened", at: flat.instanceName(instance) });
  }
}

/**
 * With all its latches open, every word of a memory holds the same, and no test can tell which word is read.
 * So in test mode, most words take their data through an XOR with one of a few test cells.
 */
function varyWords(
  { editor, pins, mends }: Work,
  view: View,
  cells: TestCells,
  words: readonly number[][],
): void {
  const { flat } = view;
  const dataPins = words.flatMap((latches, word) =>
    latches.flatMap((instance) => {
      const pin = literalOf(flat.cells[instance].states[0].data)?.index;
      return pin === undefined || pin >= flat.cells[instance].pins.length ? [] : [{ instance, pin, word }];
    }),
  );
  const varied = groupBy(dataPins, (reader) => rootOf(view, reader).net)
    .filter((column) => column.some(({ word }) => word !== column[0].word))
    .flatMap((column) => column.map((reader, row) => ({ ...reader, kind: row % KINDS_OF_WORD })));

  for (const ofKind of groupBy(
    varied.filter(({ kind }) => kind > 0),
    ({ kind }) => kind,
  )) {
    const flip = editor.gate(editor.hierarchy.top, "scan_vary", "and", [cells.add(), pins.testMode]);
    for (const readers of groupBy(ofKind, ({ instance, pin }) => flat.netOn(instance, pin)))
      interpose(editor, view, readers, (data) => editor.gate(data.scope, "scan_vary", "xor", [data, flip]));
    for (const { instance } of ofKind)
      mends.push({ kind: "latch-data-varied", at: flat.instanceName(instance) });
  }
}
