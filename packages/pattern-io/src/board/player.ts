/** MicroPython that plays a pin table on the Tiny Tapeout demo board, through the calls of the board's firmware. */
export const TINY_TAPEOUT_PLAYER = String.raw`"""Plays an atspeed pin table on the Tiny Tapeout demo board. Written by atspeed.

Select the project, then give the table:

    tt.shuttle.tt_um_mine.enable()
    import player
    player.play("stuck-at.pins")

Each mismatch is a line: the pattern, the pin and, for a scan cell, its place from scan-out.
"""
import sys

from ttboard.demoboard import DemoBoard
from ttboard.mode import RPMode

# All that the board drives is kept in one word: ui_in, then uio_in, then these.
CLK = 1 << 16
RST_N = 1 << 17
MOST_REMEMBERED = 32


def input_mask(name):
    for bus, first in (("ui_in[", 0), ("uio_in[", 8)):
        if name.startswith(bus):
            return 1 << (first + int(name[len(bus) : -1]))
    if name not in ("clk", "rst_n", "ena"):
        raise ValueError("the board has no pin " + name)
    return {"clk": CLK, "rst_n": RST_N, "ena": 0}[name]


def output_mask(name):
    # In test mode the uio pads are inputs, so only uo_out can be read.
    return 1 << int(name[len("uo_out[") : -1]) if name.startswith("uo_out[") else 0


class Group:
    """One group of a row. Shifts repeat a few spellings, so these are remembered."""

    def __init__(self, masks, characters):
        self.masks = masks
        self.characters = characters
        self.known = {}

    def read(self, text):
        """For each of the characters, the pins that have it."""
        if text not in self.known:
            if len(text) != max(1, len(self.masks)):
                raise ValueError("a row of the table is damaged: " + text)
            if len(self.known) >= MOST_REMEMBERED:
                self.known.clear()
            self.known[text] = [
                sum(mask for mask, given in zip(self.masks, text) if given == wanted)
                for wanted in self.characters
            ]
        return self.known[text]


class Board:
    def __init__(self):
        self.tt = DemoBoard.get()
        if self.tt.mode != RPMode.ASIC_RP_CONTROL:
            self.tt.mode = RPMode.ASIC_RP_CONTROL
        self.tt.clock_project_stop()
        self.tt.pins.project_clk_driven_by_RP2(True)
        self.word = None
        self.is_free_running = False

    def run_clock(self, hertz):
        self.tt.clock_project_PWM(hertz)
        self.is_free_running = True

    def drive(self, word):
        tt = self.tt
        is_first = self.word is None
        changed = -1 if is_first else word ^ self.word
        self.word = word

        if changed & 0xFF:
            tt.ui_in.value = word & 0xFF
        if changed & 0xFF00:
            tt.uio_in.value = (word >> 8) & 0xFF
        if changed & RST_N:
            tt.reset_project(not word & RST_N)
        if changed & CLK and not self.is_free_running:
            tt.clk(1 if word & CLK else 0)
        if is_first:
            # Only now is the chip in test mode, in which it does not drive the pads.
            tt.uio_oe_pico.value = 0xFF

    def read(self):
        return int(self.tt.uo_out.value)

    def release(self):
        self.tt.uio_oe_pico.value = 0
        self.tt.clock_project_stop()


class Player:
    def __init__(self, board, log, hertz):
        self.board = board
        self.log = log
        self.hertz = hertz
        self.clock_levels = None
        self.pattern = "none"
        self.cell = None
        self.mismatches = 0

    def heading(self, word, rest):
        if word == "inputs":
            self.inputs = Group([input_mask(name) for name in rest], "1")
        elif word == "outputs":
            self.outputs = Group([output_mask(name) for name in rest], "LH")
        elif word == "clocks":
            self.clocks = Group([input_mask(name) for name in rest], "1P")
        elif word == "free" and rest[0] == "clk":
            self.board.run_clock(self.hertz or round(1e9 / float(rest[1])))
        elif word in ("test", "unload"):
            self.pattern = rest[0]
            self.cell = 0 if word == "unload" else None
        else:
            raise ValueError("the board cannot play the line: " + " ".join([word] + rest))

    def cycle(self, inputs, outputs, clocks):
        (levels,) = self.inputs.read(inputs)
        low, high = self.outputs.read(outputs)
        raised, pulsed = self.clocks.read(clocks)
        if self.clock_levels is None:
            self.clock_levels = raised

        self.board.drive(levels | self.clock_levels)
        if low | high:
            self.compare(self.board.read(), low, high)
        if self.cell is not None:
            self.cell += 1

        self.board.drive(levels | raised | (~self.clock_levels & pulsed))
        self.clock_levels = raised | (self.clock_levels & pulsed)
        self.board.drive(levels | self.clock_levels)

    def compare(self, actual, low, high):
        wrong = (actual & low) | (~actual & high)
        for bit in range(8 if wrong else 0):
            if wrong >> bit & 1:
                cell = "" if self.cell is None else " %d" % self.cell
                got = actual >> bit & 1
                self.log.write("%s uo_out[%d]%s (exp=%d, got=%d)\n" % (self.pattern, bit, cell, 1 - got, got))
                self.mismatches += 1


def play(table, log=None, hertz=None):
    """Streams the table from a file, and returns the number of mismatches.

    They are printed, or written to the file that log names. With a clock controller,
    hertz replaces the table's frequency.
    """
    if log is None:
        return play_into(table, sys.stdout, hertz)
    with open(log, "w") as file:
        return play_into(table, file, hertz)


def play_into(table, log, hertz):
    with open(table) as lines:
        if lines.readline().strip() != "atspeed pins 1":
            raise ValueError(table + " is no atspeed pin table")
        board = Board()
        try:
            player = Player(board, log, hertz)
            play_lines(player, lines)
        finally:
            board.release()

    print("// FAIL: %d mismatches" % player.mismatches if player.mismatches else "// PASS")
    return player.mismatches


def play_lines(player, lines):
    for line in lines:
        words = line.split()
        if words == ["end"]:
            return
        if not words or words[0] == "#":
            continue
        if line[0].islower():
            player.heading(words[0], words[1:])
        elif len(words) == 3:
            player.cycle(*words)
        else:
            raise ValueError("a row of the table is damaged: " + line.strip())
    raise ValueError("the table is cut short")
`;
