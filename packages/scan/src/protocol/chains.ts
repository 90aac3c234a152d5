// While scan enable is active, a flip-flop on a chain reduces to a wire from the cell before it. That holds for
// scan cells, for a multiplexer before a plain flip-flop, and for a shift register that needs neither.
import { type FlatNetlist, FROM_OUTSIDE, type PortBit } from "@atspeed/design";
import type { Formula } from "@atspeed/design/logic";
import { portNet, type ScanOptions } from "./controls.js";
import type { Mode, Wire } from "./mode.js";
import { flipFlopOf, latchOf } from "../storage.js";

export interface TracedChain {
  readonly scanIn: number;
  readonly scanOut: PortBit;
  /** The scan output shows the last cell and is named as a scan output, so it is no functional output. */
  readonly dedicatedOut: boolean;
  readonly cells: readonly { readonly instance: number; readonly inverted: boolean }[];
  readonly invertedOut: boolean;
}

/** A flip-flop's state or a port, perhaps inverted. */
interface Feed {
  readonly flipFlop?: number;
  readonly port?: number;
  readonly inverted: boolean;
}

const SCAN_OUT_NAME = /(^|_)(so|sout|scan_?o(ut)?(put)?)(_?\d*|\[\d+\])$/i;
const MOST_LOCK_UP_LATCHES = 4;

/** `shiftable` holds the flip-flops that get every shift pulse and no reset. */
export function traceChains(
  shift: Mode,
  capture: Mode,
  shiftable: readonly number[],
  options: ScanOptions,
): TracedChain[] {
  const { flat } = shift;
  const feedOf = (mode: Mode, instance: number): Feed | undefined => {
    const next = flipFlopOf(flat.cells[instance])?.next;
    return feedBehind(mode, next && mode.trace(instance, next));
  };
  const scanIns = options.scanIns?.length
    ? new Set(options.scanIns.map((name) => portNet(flat, name)))
    : undefined;
  const feeds = new Map<number, Feed>();
  const followers = new Map<number, number[]>();
  const depths = new Map<number, number>();
  for (const instance of shiftable) {
    const feed = feedOf(shift, instance);
    if (!feed) continue;
    feeds.set(instance, feed);
    if (feed.port !== undefined && (scanIns?.has(feed.port) ?? true)) depths.set(instance, 1);
    if (feed.flipFlop !== undefined && !followers.get(feed.flipFlop)?.push(instance))
      followers.set(feed.flipFlop, [instance]);
  }
  for (const [instance, depth] of depths)
    for (const next of followers.get(instance) ?? []) depths.set(next, depth + 1);

  const { scanOuts = [] } = options;
  for (const name of scanOuts) portNet(flat, name, "output");
  const ends = flat.ports.flatMap((port) => {
    if (port.direction === "input" || (scanOuts.length > 0 && !scanOuts.includes(port.name))) return [];
    const { flipFlop = -1, inverted = false } = feedBehind(shift, shift.origin(port.net)) ?? {};
    const depth = depths.get(flipFlop);
    return depth ? [{ port, flipFlop, inverted, depth, named: SCAN_OUT_NAME.test(port.name) }] : [];
  });
  ends.sort((a, b) => Number(b.named) - Number(a.named) || b.depth - a.depth);

  const chains: TracedChain[] = [];
  const taken = new Set<number>();
  const usedScanIns = new Set<number>();
  for (const end of ends) {
    const cells = [];
    let feed: Feed | undefined = { flipFlop: end.flipFlop, inverted: false };
    while (feed?.flipFlop !== undefined && !taken.has(feed.flipFlop)) {
      const instance: number = feed.flipFlop;
      feed = feeds.get(instance);
      cells.push({ instance, inverted: feed?.inverted ?? false });
    }
    if (feed?.port === undefined || usedScanIns.has(feed.port)) continue;
    // A pipeline from an input to an output shifts too, whatever scan enable is.
    const switches = ({ instance }: { instance: number }): boolean => {
      const [shifted, captured] = [feeds.get(instance), feedOf(capture, instance)];
      return (
        !!flipFlopOf(flat.cells[instance])?.scan ||
        shifted?.flipFlop !== captured?.flipFlop ||
        shifted?.port !== captured?.port
      );
    };
    if (!cells.some(switches)) continue;
    for (const { instance } of cells) taken.add(instance);
    usedScanIns.add(feed.port);
    const dedicatedOut =
      end.named && feedBehind(capture, capture.origin(end.port.net))?.flipFlop === end.flipFlop;
    chains.push({
      scanIn: feed.port,
      scanOut: end.port,
      dedicatedOut,
      cells: cells.reverse(),
      invertedOut: end.inverted,
    });
  }
  return chains.sort((a, b) => a.scanIn - b.scanIn);
}

/** Whether the output of a flip-flop or latch on this net shows the complement of its state. */
export function showsComplement(flat: FlatNetlist, net: number): boolean | undefined {
  const instance = flat.driver[net];
  const { pins, outputs } = flat.cells[instance];
  const { formula, floats } = outputs.find(({ pin }) => flat.netOn(instance, pin) === net) ?? {};
  const isState = (each?: Formula): boolean => each?.op === "input" && each.index === pins.length;
  if (floats || !formula) return undefined;
  return isState(formula) ? false : formula.op === "not" && isState(formula.operand) ? true : undefined;
}

function feedBehind(mode: Mode, start: Wire | undefined): Feed | undefined {
  const { flat } = mode;
  let inverted = false;
  for (let wire = start, latches = 0; wire && latches <= MOST_LOCK_UP_LATCHES; latches++) {
    const driver = flat.driver[wire.net];
    inverted = inverted !== wire.inverted;
    if (driver === FROM_OUTSIDE) return { port: wire.net, inverted };
    const [flipFlop, latch] = [flipFlopOf(flat.cells[driver]), latchOf(flat.cells[driver])];
    const complement = flipFlop || latch ? showsComplement(flat, wire.net) : undefined;
    if (complement === undefined) break;
    inverted = inverted !== complement;
    if (!latch) return { flipFlop: driver, inverted };
    // A lock-up latch is opened by a clock port, or always open.
    const opener = mode.trace(driver, latch.enable);
    if (opener ? flat.driver[opener.net] !== FROM_OUTSIDE : mode.valueOf(driver, latch.enable) !== 1) break;
    wire = mode.trace(driver, latch.data);
  }
  return undefined;
}
