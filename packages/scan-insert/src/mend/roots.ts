import { NONE } from "@atspeed/design";
import type { Signal } from "../edit/hierarchy.js";
import type { Editor } from "../edit/editor.js";
import type { View } from "../view.js";

export interface PinOf {
  readonly instance: number;
  readonly pin: number;
}

/** Where a tree of buffers and inverters begins. */
export interface Root {
  readonly net: number;
  /** Between the root and the pin that was traced. */
  readonly inverted: boolean;
  /** The first pin after the root on the way there. */
  readonly reader: PinOf;
  /** All the pins on the way, from the one that was traced to `reader`. */
  readonly passed: readonly PinOf[];
}

export function rootOf({ flat, mode }: View, start: PinOf): Root {
  let root = { net: flat.netOn(start.instance, start.pin), inverted: false, reader: start };
  const passed = [start];
  const seen = new Set<number>();

  while (root.net !== NONE && !seen.has(root.net)) {
    seen.add(root.net);
    const step = flat.contested[root.net] ? undefined : mode.wireInto(root.net);
    if (!step || step.node >= flat.netCount) break;

    const instance = flat.driver[root.net];
    const pin = flat.cells[instance].pins.findIndex((_, each) => flat.netOn(instance, each) === step.node);
    root = { net: step.node, inverted: root.inverted !== step.inverted, reader: { instance, pin } };
    passed.push(root.reader);
  }
  return { ...root, passed };
}

/** Puts something between a net and some of its readers, once in each module that has any. */
export function interpose(
  editor: Editor,
  { flat }: View,
  readers: Iterable<PinOf>,
  make: (signal: Signal) => Signal,
): void {
  const made = new Map<Signal["scope"], Signal>();
  const done = new Set<number>();

  for (const { instance, pin } of readers) {
    const slot = flat.firstSlot.items[instance] + pin;
    if (done.has(slot)) continue;
    done.add(slot);

    const placed = editor.placed(flat, instance);
    const signal = editor.signalOn(placed, pin) ?? { scope: placed.scope, bit: 0 };
    if (!made.has(placed.scope)) made.set(placed.scope, make(signal));
    editor.connect(placed, pin, made.get(placed.scope)!);
  }
}

/** The groups of items that have one key, in the order of their first items. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Item[][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}
