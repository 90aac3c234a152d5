// The player in MicroPython, on a stand-in for the board's firmware. What it drives does not depend on what it reads, so
// it runs twice: the first run's drives are simulated on the chip, and the second is told what the chip answered.
import { ChipSimulator } from "@atspeed/chip-sim";
import { type FlatNetlist, Level } from "@atspeed/design";
import { loadMicroPython } from "@micropython/micropython-webassembly-pyscript/micropython.mjs";

/** Only those names of tt-micropython-firmware that the player may use. */
const FIRMWARE = {
  "mode.py": "class RPMode:\n    SAFE = 0\n    ASIC_RP_CONTROL = 1\n",
  "demoboard.py": `
import board

class Port:
    def __init__(self, name): self.name = name
    @property
    def value(self): return board.read(self.name)
    @value.setter
    def value(self, value): board.drive(self.name, value)

class Pins:
    def project_clk_driven_by_RP2(self, is_driven): self.drives_clock = is_driven

class DemoBoard:
    @classmethod
    def get(cls): return cls()
    def __init__(self):
        self.mode, self.pins = 0, Pins()
        for name in ("ui_in", "uo_out", "uio_in", "uio_oe_pico"): setattr(self, name, Port(name))
    def clk(self, level):
        assert self.mode == 1 and self.pins.drives_clock
        board.drive("clk", level)
    def reset_project(self, putInReset): board.drive("rst_n", 0 if putInReset else 1)
    def clock_project_PWM(self, freqHz): board.drive("pwm", freqHz)
    def clock_project_stop(self):
        self.pins.drives_clock = False
        board.drive("pwm", 0)
`,
};

type Call = [name: string, value?: number];

async function runPlayer(player: string, table: string, answers: number[]) {
  const [calls, printed] = [[] as Call[], [] as string[]];
  const python = await loadMicroPython({ stdout: (line) => printed.push(line) });
  python.registerJsModule("board", {
    drive: (name, value) => void calls.push([name, value]),
    read: (name) => (calls.push([name]), answers.shift() ?? 0),
  });

  python.FS.mkdir("/ttboard");
  for (const [name, text] of Object.entries(FIRMWARE)) python.FS.writeFile(`/ttboard/${name}`, text);
  python.FS.writeFile("/player.py", player);
  python.FS.writeFile("/tests.pins", table);
  python.runPython('import player\nplayer.play("/tests.pins")');
  return { calls, printed };
}

/** What `uo_out` is at each read. It throws if the chip drives a pad while the board does. */
function answersOf(flat: FlatNetlist, calls: Call[]) {
  const event = (kind, port: string, levelOf: (bit: number) => number) => {
    const pins = Int32Array.from(flat.ports.keys()).filter((pin) => flat.ports[pin].port === port);
    return {
      kind,
      time: 0,
      pins,
      values: Uint8Array.from(pins, (pin) => levelOf(flat.ports[pin].index ?? 0)),
    };
  };
  const drive = (port: string, value: number) => event("drive", port, (bit) => (value >> bit) & 1);
  const state = { pwm: 0, uio_oe_pico: 0 };

  const events = calls.flatMap(([name, value]) => {
    if (value === undefined) return event("strobe", name, () => Level.Unknown);
    if (name in state) state[name] = value;
    const fastPulses = Array.from({ length: state.pwm ? 16 : 0 }, (_, edge) => drive("clk", 1 - (edge % 2)));
    const padsFree = state.uio_oe_pico ? [event("strobe", "uio_oe", () => Level.Low)] : [];
    return [...(name in state ? [] : [drive(name, value)]), ...fastPulses, ...padsFree];
  });

  const answers: number[] = [];
  const runs = [drive("ena", 1), ...events].map((each) => ({ cycles: 1, period: 1, events: [each] }));
  const { mismatches, unconfirmed } = new ChipSimulator(flat).replay([{ label: "board", runs }], {
    onRun({ run: { events }, strobes }) {
      const ports = Array.from(events[0].pins, (pin) => flat.ports[pin]);
      if (ports[0].port === "uo_out")
        answers.push(ports.reduce((byte, { index }, at) => byte | ((strobes[0][at] & 1) << index), 0));
    },
  });
  if (mismatches + unconfirmed > 0) throw new Error("the chip may drive a pad against the board");
  return answers;
}

/** Returns a function from a chip to the lines that the player prints on it. */
export async function demoBoard(player: string, table: string) {
  const { calls } = await runPlayer(player, table, []);
  const playOn = async (flat: FlatNetlist) =>
    (await runPlayer(player, table, answersOf(flat, calls))).printed;
  return { calls, playOn };
}
