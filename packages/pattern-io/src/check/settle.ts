import type { Logic } from "@atspeed/circuit";
import { responsesTo } from "@atspeed/logic-sim";

/** Each item with the settled value of every endpoint under its vector. */
export function* withResponses<T>(
  circuit: Logic,
  items: readonly T[],
  vectorOf: (item: T) => Uint8Array,
): Generator<[item: T, response: Uint8Array, index: number], void> {
  let index = 0;
  for (const response of responsesTo(circuit, items.map(vectorOf))) yield [items[index], response, index++];
}
