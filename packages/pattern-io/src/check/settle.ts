import { evaluate, type Logic } from "@atspeed/circuit";

/** Per vector, each endpoint's settled value. */
export function settle(circuit: Logic, vectors: readonly Uint8Array[]): Uint8Array[] {
  return vectors.map((vector) => {
    const values = evaluate(circuit, vector);
    return new Uint8Array(circuit.endpoints.length).map((_, endpoint) => values[circuit.endpoints[endpoint]]);
  });
}

/** Enough to fill the simulator's words, and few enough that their responses take little memory. */
export const BATCH = 1024;

/** Each item with the response to its vector, simulated a batch at a time. */
export function* withResponses<T>(
  circuit: Logic,
  items: readonly T[],
  vectorOf: (item: T) => Uint8Array,
): Generator<[item: T, response: Uint8Array, index: number], void> {
  for (let first = 0; first < items.length; first += BATCH) {
    const responses = settle(circuit, items.slice(first, first + BATCH).map(vectorOf));
    for (const [at, response] of responses.entries()) yield [items[first + at], response, first + at];
  }
}
