import { describe, expect, test } from "vitest";
import { ChipSimulator, type SimulationOptions } from "../src/index.js";
import { Chip, spell } from "./support/chip.js";

/** What the outputs show after each row of inputs. */
function responses(
  chip: Chip,
  inputs: string,
  rows: string,
  outputs: string,
  options: SimulationOptions = {},
) {
  let seen = "";
  new ChipSimulator(chip.flatten()).replay([{ label: "", runs: [chip.run(inputs, rows, outputs)] }], {
    ...options,
    onRun: ({ strobes }) => (seen = spell(strobes[1])),
  });
  return seen.match(new RegExp(`.{${outputs.split(" ").length}}`, "g"))?.join(" ");
}

describe("states", () => {
  const flipFlop = new Chip("c d", "q").add("dfxtp", "c d q");

  test("a flip-flop takes data that changes with its clock", () => {
    expect(responses(flipFlop, "c d", "00 11 10 00 10", "q")).toBe("x 1 1 1 0");
  });

  test("an unknown clock keeps only a value that is the same either way", () => {
    expect(responses(flipFlop, "c d", "01 11 01 x1 11 01 x1 x0", "q")).toBe("x 1 1 1 1 1 1 x");
  });

  test("an unknown reset keeps only the value that it would give", () => {
    const chip = new Chip("c d s", "q").add("dfstp", "c d s q");
    expect(responses(chip, "c d s", "000 00x 001 101 10x", "q")).toBe("1 1 1 0 x");
  });

  test("the first drives make no edge after a power-up at 0 or 1", () => {
    expect(responses(flipFlop, "c d", "11 01 11", "q", { powerUp: 0 })).toBe("0 0 1");
    expect(responses(flipFlop, "c d", "10 00 10", "q", { powerUp: 1 })).toBe("1 1 0");
  });

  test("a gated clock captures with its source, and a divided one after it", () => {
    const chip = new Chip("c d on", "gated divided")
      .add("dfxtp", "c d q")
      .add("sdlclkp", "c on on g")
      .add("dfxtp", "g q gated")
      .add("dfxtp", "c on half")
      .add("dfxtp", "half q divided");
    expect(responses(chip, "c d on", "011 111", "gated divided", { powerUp: 0 })).toBe("00 01");
  });

  test("an open latch that feeds itself through an inverter is x", () => {
    const chip = new Chip("g r", "q").add("dlrtp", "g n r q").add("inv", "q n");
    expect(responses(chip, "g r", "00 01 11 01 10", "q")).toBe("0 0 x x 0");
  });
});

describe("loops of gates", () => {
  test("hold a value, and lose it in a race", () => {
    const chip = new Chip("s r", "q").add("nand2", "s n q").add("nand2", "r q n");
    expect(responses(chip, "s r", "11 01 11 10 11 00 11", "q")).toBe("x 1 1 0 0 1 x");
  });

  test("are x while they oscillate, and leave other nets alone", () => {
    const chip = new Chip("on", "ring y").add("nand2", "on ring ring").add("inv", "on y");
    expect(responses(chip, "on", "0 1 0", "ring y")).toBe("11 x0 11");
  });
});

describe("nets", () => {
  test("a bus is known only if its drivers agree", () => {
    const chip = new Chip("a ae b be", "y").add("ebufn", "a ae y").add("ebufn", "b be y");
    expect(responses(chip, "a ae b be", "1101 1001 1000 101x 100x 1x01", "y")).toBe("z 1 x 1 x x");
  });

  test("a pad reads what the tester or the chip drives", () => {
    const chip = new Chip("a oe", "y", "p").add("pad", "a oe p y");
    expect(responses(chip, "a oe p", "00z 001 01z 011", "p y")).toBe("zx 11 00 xx");
  });

  test("a black box and an open pin give x, and an undriven output floats", () => {
    const chip = new Chip("a", "boxed open none y")
      .add("box", "a boxed")
      .add("buf", "nothing open")
      .add("inv", "a y");
    expect(responses(chip, "a", "0", "boxed open none y")).toBe("xxz1");
  });

  test("a supply has its level undriven", () => {
    const chip = new Chip("a VPWR", "y").add("and2", "a VPWR y");
    chip.instances[0].pins.VPWR = "VPWR";
    expect(responses(chip, "a", "1", "y")).toBe("1");
  });
});
