import { NONE } from "@atspeed/design";

/** Every net after those that it is made from. A loop is cut where the walk comes round to it. */
export function netsInOrder(netCount: number, inputsOf: (net: number) => readonly number[]): number[] {
  const order: number[] = [];
  const isEntered = new Uint8Array(netCount);
  // A net to enter, or `~net` to leave it.
  const stack = Array.from({ length: netCount }, (_, at) => netCount - 1 - at);

  for (let net = stack.pop(); net !== undefined; net = stack.pop()) {
    if (net < 0) order.push(~net);
    if (net < 0 || isEntered[net]) continue;

    isEntered[net] = 1;
    stack.push(~net);
    for (const input of inputsOf(net)) if (input !== NONE && !isEntered[input]) stack.push(input);
  }
  return order;
}
