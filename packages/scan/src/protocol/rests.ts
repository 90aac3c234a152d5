// A clock rests at one level and pulses to the other, so one of its edges leads and one trails.
import { quote, someOf } from "@atspeed/text";
import type { Access } from "./access.js";
import type { Clocking } from "./clocks.js";
import { portNet } from "./options.js";
import { isBetter } from "./score.js";

/** For one level of rest: what would speak for it. */
interface Votes {
  gates: number;
  lostCells: number;
  leading: number;
}

/** The chosen domains by port: whether the falling edge is the one. Empty if the user chose none. */
export function chosenEdges(
  { structure, options }: Access,
  clockings: readonly Clocking[],
): Map<number, boolean> {
  const { flat } = structure;
  const chosen = new Map<number, boolean>();

  for (const { port, edge } of options.domains ?? []) {
    const net = portNet(structure, port);
    const own = clockings.filter((clocking) => clocking.port === net);
    const falling = edge
      ? edge === "fall"
      : 2 * own.filter((clocking) => clocking.falling).length > own.length;
    if (!own.some((clocking) => clocking.falling === falling)) {
      const clocks = someOf(
        [...new Set(clockings.map((clocking) => clocking.port))].map((clock) => flat.netName(clock)),
      );
      const problem = `no flip-flop is clocked by ${edge ? `a ${edge} of ` : ""}${quote(port)}`;
      throw flat.top.netlist.error(problem, clocks ? `The clocks are ${clocks}` : "Leave out `domains`");
    }
    chosen.set(net, falling);
  }
  return chosen;
}

/**
 * By port, the level that its clock gates need. Else the one at which no trailing-edge cell follows a leading-edge
 * one on a chain, since that costs a cell. Else the one at which most flip-flops take the leading edge.
 */
export function chooseRests(
  access: Access,
  clockings: readonly Clocking[],
  chosen: ReadonlyMap<number, boolean>,
): Map<number, 0 | 1> {
  const votes = new Map<number, [Votes, Votes]>();
  const votesOf = (port: number): [Votes, Votes] => {
    const none = (): Votes => ({ gates: 0, lostCells: 0, leading: 0 });
    if (!votes.has(port)) votes.set(port, [none(), none()]);
    return votes.get(port)!;
  };

  for (const { port, falling, rest } of clockings) {
    votesOf(port)[Number(falling)].leading++;
    if (rest !== undefined) votesOf(port)[rest].gates++;
  }
  for (const { stages } of access.chains) {
    const cells = stages.filter(({ bit }) => bit.state.kind === "flip-flop");
    cells.forEach(({ bit, clocking }, at) => {
      const before = cells[at - 1]?.clocking;
      if (before?.port === clocking.port && before.falling !== clocking.falling && bit.state.scan)
        votesOf(clocking.port)[Number(before.falling)].lostCells++;
    });
  }

  const rests = new Map<number, 0 | 1>();
  for (const [port, both] of votes) {
    const [low, high] = both.map(({ gates, lostCells, leading }, level) => {
      const isChosen = chosen.get(port) === (level === 1);
      return [gates, Number(isChosen), -lostCells, leading];
    });
    rests.set(port, isBetter(high, low) ? 1 : 0);
  }

  const { structure, options } = access;
  for (const name of options.clocks ?? [])
    if (!rests.has(portNet(structure, name))) rests.set(portNet(structure, name), 0);
  for (const [name, level] of options.rests ?? [])
    if (rests.has(portNet(structure, name))) rests.set(portNet(structure, name), level);
  return rests;
}
