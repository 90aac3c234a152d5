// Tests for people with no tester: a table of pin values, and a player for the Tiny Tapeout demo board.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { TINY_TAPEOUT_PLAYER } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { appliedTests } from "./captures.js";
import type { TestSet } from "./test-set.js";

const BOARD_PORTS = ["ui_in", "uo_out", "uio_in", "uio_out", "uio_oe", "ena", "clk", "rst_n"];

/**
 * The MicroPython that plays these tests' pin table. It refuses tests that the board could not apply: there `ena` is
 * always 1, and the board drives the `uio` pads, so the chip never may.
 */
export function writePlayer(chip: Chip, tests: TestSet): string {
  const { flat, protocol, scan } = chip;
  const ports = scan?.ports.filter(({ role }) => role !== "power") ?? [];
  const foreign = ports.find(({ port }) => !BOARD_PORTS.includes(port));
  const drivesPads = flat?.ports.some(({ port, net }) => port === "uio_oe" && protocol?.levelOf(net) !== 0);
  if (!scan || foreign || drivesPads) {
    const problem = foreign ? `has no pin ${quote(foreign.name)}` : "needs uio_oe to be 0 during the test";
    throw new InputError(`the demo board ${problem}`, "Insert scan with `preset: tiny-tapeout`");
  }

  const { groups } = appliedTests(chip, tests);
  const isMoved = (name: string, level?: number): boolean =>
    groups.some(({ capture }) =>
      capture.scan?.ports.some(
        (port) => port.name === name && (port.role === "data" || port.value !== level),
      ),
    );
  const steady = [
    { name: "ena", value: 1 },
    ...ports.filter(({ role, name }) => role === "held" && name !== "ena"),
  ];
  const moved = steady.filter(({ name, value }) => isMoved(name, value));
  if (moved.length === 0) return TINY_TAPEOUT_PLAYER;
  throw new InputError(
    "the tests move a pin that must keep its level on the demo board",
    `Generate them with ${moved.map(({ name, value }) => `\`ties: ${name}=${value}\``).join(" and ")}`,
  );
}
