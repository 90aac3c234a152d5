import { NetKind } from "./circuit.js";
import { type Draft, UNDRIVEN } from "./draft.js";
import { InputError, locate } from "./errors.js";

export interface NetOrder {
  /** Draft nets in the order of their final ids. */
  readonly nets: Int32Array;
  /** Per draft net. */
  readonly level: Int32Array;
}

/** Checks the draft and sorts its nets: by class and level, and within those by declaration. */
export function orderNets(draft: Draft, onWarning?: (message: string) => void): NetOrder {
  resolveUndriven(draft, onWarning);
  const level = levelise(draft);
  const kinds = draft.kind.items;
  const bucketOf = (net: number): number => Math.min(kinds[net], NetKind.Zero) + level[net];
  const declared = draft.driven.items.subarray(0, draft.driven.length);
  const next = new Int32Array(declared.length + NetKind.Zero + 2);
  for (let at = 0; at < declared.length; at++) next[bucketOf(declared[at]) + 1]++;
  for (let bucket = 1; bucket < next.length; bucket++) next[bucket] += next[bucket - 1];
  const nets = new Int32Array(declared.length);
  for (let at = 0; at < declared.length; at++) nets[next[bucketOf(declared[at])]++] = declared[at];
  return { nets, level };
}

/** An undriven net is an error if an endpoint depends on it. Otherwise it is harmless, and unknown. */
function resolveUndriven(draft: Draft, onWarning?: (message: string) => void): void {
  if (draft.driven.length === draft.names.length) return;
  const kinds = draft.kind.items;
  const observed = new Uint8Array(draft.names.length);
  const pending = draft.outputs.map(({ net }) => net);
  for (let net = 0; net < observed.length; net++) if (kinds[net] === NetKind.FlipFlop) pending.push(net);
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (observed[net]) continue;
    observed[net] = 1;
    for (const input of draft.inputsOf(net)) pending.push(input);
  }
  for (let net = 0; net < observed.length; net++) {
    if (kinds[net] !== UNDRIVEN) continue;
    const problem = `net "${draft.names[net]}" has no driver`;
    if (observed[net]) {
      const remedy = "Declare it as an input, drive it with a gate, or correct its spelling";
      throw new InputError(problem, remedy, draft.placeOf(net));
    }
    onWarning?.(`${locate(draft.placeOf(net))}${problem}. It reaches no endpoint and is taken as unknown.`);
    kinds[net] = NetKind.Unknown;
    draft.driven.push(net);
  }
}

/** Depth-first, on a stack of its own: circuits can be far deeper than the call stack. */
function levelise(draft: Draft): Int32Array {
  const count = draft.names.length;
  const [kinds, pinNet] = [draft.kind.items, draft.pinNet.items];
  const [firstPin, pinCount] = [draft.firstPin.items, draft.pinCount.items];
  const level = new Int32Array(count);
  const pinsDone = new Int32Array(count);
  const onStack = new Uint8Array(count);
  const waits = (net: number): boolean => kinds[net] >= NetKind.And && pinsDone[net] < pinCount[net];
  const stack: number[] = [];
  for (let root = 0; root < count; root++) {
    if (waits(root)) stack.push(root);
    while (stack.length > 0) {
      const gate = stack[stack.length - 1];
      onStack[gate] = waits(gate) ? 1 : 0;
      if (!onStack[gate]) {
        stack.pop();
        continue;
      }
      const input = pinNet[firstPin[gate] + pinsDone[gate]];
      if (onStack[input]) throw loopError(draft, stack.slice(stack.indexOf(input)));
      if (waits(input)) {
        stack.push(input);
      } else {
        level[gate] = Math.max(level[gate], level[input] + 1);
        pinsDone[gate]++;
      }
    }
  }
  return level;
}

const LOOP_NETS_SHOWN = 8;

function loopError(draft: Draft, loop: number[]): InputError {
  const shown = loop.slice(0, LOOP_NETS_SHOWN).map((net) => `"${draft.names[net]}"`);
  const rest = loop.length > shown.length ? ` and ${loop.length - shown.length} more nets` : "";
  return new InputError(
    `a combinational loop runs through ${shown.join(", ")}${rest}`,
    "Break it with a flip-flop, or remove the feedback",
    draft.placeOf(loop[0]),
  );
}
