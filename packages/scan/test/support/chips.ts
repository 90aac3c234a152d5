// Scan structures as real designs have them.
import type { ScanOptions } from "../../src/index.js";

/** The logic that most of the chips share: three cells that feed each other. */
const LOGIC = "d0 = XOR(a, q2); d1 = NAND(q0, b); d2 = XOR(q1, q0); y = NOR(q1, q2)";
const Q0 = "q0 = SDFF(clk, se, si, d0)";
const Q1 = "q1 = SDFF(clk, se, q0, d1)";
const Q2 = "q2 = SDFF(clk, se, q1, d2)";
const SO = "so = BUF(q2)";
const chip = (...lines: string[]) => [LOGIC, ...lines].join("\n");
const onClock = (clock: string, cell = "SDFF") =>
  chip(
    `ck = ${clock}`,
    `q0 = ${cell}(ck, se, si, d0)`,
    `q1 = ${cell}(ck, se, q0, d1)`,
    `q2 = ${cell}(ck, se, q1, d2)`,
    SO,
  );
const withEnable = (enable: string) =>
  chip(
    `e = ${enable}`,
    "q0 = SDFF(clk, e, si, d0); q1 = SDFF(clk, e, q0, d1); q2 = SDFF(clk, e, q1, d2)",
    SO,
  );
const withReset = (reset: string) => chip(Q0, `q1 = SDFFR(clk, se, q0, d1, ${reset})`, Q2, SO);
const cycles = (...rows: Record<string, 0 | 1 | "pulse">[]) =>
  rows.map((row) => new Map(Object.entries(row)));

/** A controller that goes to its test state on 1, 0, 1 at tms, and stays there while tms is 0. */
const CONTROLLER = `
  s0 = DFFR(tck, AND(tms, NOR(s0, s1)), trst_n)
  s1 = DFFR(tck, AND(s0, INV(tms)), trst_n)
  tm = DFFR(tck, MUX(tms, tm, s1), trst_n)`;
const DIVIDER = "half = DFF(clk, INV(half))";

export const CHIPS: Record<string, [sketch: string, options?: ScanOptions]> = {
  "a plain chain": [chip(Q0, Q1, Q2, SO)],
  "a shift register with an enable": [
    "q0 = DFF(clk, MUX(en, q0, a)); q1 = DFF(clk, MUX(en, q1, q0)); y = BUF(q1)",
  ],
  "a pipeline with a synchronous reset": [
    "q0 = DFF(clk, AND(rst_n, a)); q1 = DFF(clk, AND(rst_n, q0)); y = BUF(q1)",
  ],
  "a broken chain behind a test mode": [
    chip(
      `ck = MUX(tm, half, clk); ${DIVIDER}`,
      "q0 = SDFF(ck, se, si, d0); q1 = SDFF(ck, 0, q0, d2); q2 = SDFF(ck, se, q1, d2)",
      SO,
    ),
  ],
  "a reset bypass before the cell's own output": [withReset("MUX(tm, NAND(q1, q0), rst_n)")],
  "a gate that opens late": [
    chip(
      "q0 = SDFF(ICG(clk, a, se), se, si, d0)",
      "q1 = SDFF(ICG(clk, b, se), se, q0, d1)",
      "q2 = SDFF(ICGN(clk, q0, se), se, q1, d2)",
      SO,
    ),
  ],
  "an unknown at the enable of a gate": [onClock("ICG(clk, AND(a, DFF(clk, b)), se)")],
  "nested clock gates": [
    chip(
      "g1 = ICG(clk, a, se); g2 = ICG(g1, q0, se)",
      Q0,
      "q1 = SDFF(g1, se, q0, d1); q2 = SDFF(g2, se, q1, d2)",
      SO,
    ),
  ],
  "a gate whose latch takes the ungated clock": [
    chip(
      "g1 = ICG(clk, a, se); g2 = AND(g1, LATCHN(clk, OR(q0, se)))",
      Q0,
      "q1 = SDFF(g1, se, q0, d1); q2 = SDFF(g2, se, q1, d2)",
      SO,
    ),
  ],
  "a gate for falling-edge cells": [onClock("ICGN(clk, a, se)", "SDFFN")],
  "a gate on an inverted clock": [onClock("ICG(INV(clk), a, se)")],
  "a gate of a latch and an OR": [onClock("OR(clk, LATCH(clk, NOR(a, se)))", "SDFFN")],
  "a gate of a falling-edge flip-flop and an AND": [onClock("AND(clk, OR(se, DFFN(clk, a)))")],
  "a gate whose test pin comes after its latch": [onClock("AND(clk, OR(se, LATCHN(clk, a)))")],
  "a gate with no latch, opened by a test mode": [onClock("AND(clk, OR(tm, q1))")],
  "a gate with no latch, opened by scan enable": [onClock("AND(clk, OR(se, q1))")],
  "a gate with no latch, enabled by a port": [onClock("AND(clk, en)")],
  "gates of both kinds on one clock": [
    chip("q0 = SDFFN(ICGN(clk, a, se), se, si, d0); q1 = SDFF(ICG(clk, b, se), se, q0, d1)", Q2, SO),
  ],
  "a gate behind a clock multiplexer": [onClock("ICG(MUX(tm, pll, clk), a, se)")],
  "a multiplexer behind a clock gate": [onClock("MUX(tm, ICG(clk, a, 0), clk)")],
  "a clock multiplexer of NAND gates": [`${onClock("NAND(NAND(clk, tm), NAND(half, INV(tm)))")}; ${DIVIDER}`],
  "a clock with a selectable edge": [onClock("XOR(clk, invert)")],
  "a scanned divider with a bypass": [
    chip(
      "half = SDFF(clk, se, si, INV(half)); ck = MUX(tm, half, clk)",
      "q0 = SDFF(ck, se, half, d0); q1 = SDFF(ck, se, q0, d1)",
      Q2,
      SO,
    ),
  ],
  "a divider that only scan enable bypasses": [
    chip(
      "half = SDFF(clk, se, si, INV(half)); ck = MUX(se, half, clk)",
      "q0 = SDFF(ck, se, half, d0)",
      Q1,
      Q2,
      SO,
    ),
  ],
  "an inverted test mode": [`${onClock("MUX(INV(tm_n), half, clk)")}; ${DIVIDER}`],
  "a test mode of two ports": [`${onClock("MUX(AND(t0, INV(t1)), half, clk)")}; ${DIVIDER}`],
  "a test mode of four ports": [`${onClock("MUX(AND(NOR(t0, t1), AND(t2, t3)), half, clk)")}; ${DIVIDER}`],
  "two clock multiplexers in a row": [`${onClock("MUX(t0, half, MUX(t1, clk, INV(half)))")}; ${DIVIDER}`],
  "parallel clock buffers": [`${onClock("BUF(clk)")}; ck = BUF(clk); ck = BUF(clk)`],
  "a tri-state clock multiplexer": [`${onClock("TRI(tm, clk)")}; ck = TRI(INV(tm), half); ${DIVIDER}`],
  "an active-low scan enable": [withEnable("INV(se_n)")],
  "a scan enable that a test mode lets through": [withEnable("AND(se, tm)")],
  "a scan enable that shares a pin": [`${withEnable("AND(b, tm)")}; y1 = MUX(tm, a, q1)`],
  "a scan enable from either of two ports": [withEnable("OR(se, debug)")],
  "a scan enable for each chain": [
    chip(Q0, "so0 = BUF(q0); q1 = SDFF(clk, se1, si1, d1); q2 = SDFF(clk, se1, q1, d2)", SO),
  ],
  "a reset bypass": [withReset("MUX(tm, q0, rst_n)")],
  "a reset that a test mode masks": [withReset("AND(rst_n, OR(tm, q0))")],
  "a reset synchroniser with a bypass": [withReset("MUX(tm, DFFR(clk, DFFR(clk, 1, rst_n), rst_n), rst_n)")],
  "a reset synchroniser": [withReset("DFFR(clk, DFFR(clk, 1, rst_n), rst_n)")],
  "a reset from a scan cell": [withReset("q0")],
  "a synchronous reset in the shift path": [
    chip(
      "q0 = DFF(clk, AND(rst_n, MUX(se, d0, si))); q1 = DFF(clk, AND(rst_n, MUX(se, d1, q0))); q2 = DFF(clk, AND(rst_n, MUX(se, d2, q1)))",
      SO,
    ),
  ],
  "an enable in the shift path": [
    chip(
      "q0 = DFF(clk, MUX(en, q0, MUX(se, d0, si))); q1 = DFF(clk, MUX(en, q1, MUX(se, d1, q0))); q2 = DFF(clk, MUX(en, q2, MUX(se, d2, q1)))",
      SO,
    ),
  ],
  "multiplexers of NAND gates": [
    chip(
      "run = INV(se)",
      ...["si", "q0", "q1"].map(
        (from, at) => `q${at} = DFF(clk, NAND(NAND(se, ${from}), NAND(run, d${at})))`,
      ),
      SO,
    ),
  ],
  "a multiplexer of a test mode among scan cells": [
    chip(Q0, "q1 = DFF(MUX(t0, q2, clk), MUX(AND(se, t1), d2, q0))", Q2, SO),
  ],
  "scan cells with an enable": [chip(Q0, "q1 = SDFFE(clk, se, q0, d1, a)", Q2, SO)],
  "a lock-up latch between two clocks": [
    chip(Q0, "q1 = SDFF(clk2, se, LATCHN(clk, q0), d1); q2 = SDFF(clk2, se, q1, d2)", SO),
  ],
  "a lock-up latch on the second clock": [
    chip(Q0, "q1 = SDFF(clk2, se, LATCHN(clk2, q0), d1); q2 = SDFF(clk2, se, q1, d2)", SO),
  ],
  "a lock-up latch that opens with the launching edge": [
    chip(Q0, "q1 = SDFF(clk2, se, LATCH(clk, q0), d1); q2 = SDFF(clk2, se, q1, d2)", SO),
  ],
  "a lock-up latch between falling-edge cells": [
    chip(
      "q0 = SDFFN(clk, se, si, d0); q1 = SDFFN(clk2, se, LATCH(clk, q0), d1); q2 = SDFFN(clk2, se, q1, d2)",
      SO,
    ),
  ],
  "a lock-up latch at the tail": [chip(Q0, Q1, Q2, "so = LATCHN(clk, q2)")],
  "a lock-up flip-flop at the tail": [chip(Q0, Q1, Q2, "so = DFFN(clk, q2)")],
  "a lock-up latch in a cell": [
    chip("q0, s0 = SDFFL(clk, se, si, d0); q1 = SDFF(clk2, se, s0, d1); q2 = SDFF(clk2, se, q1, d2)", SO),
  ],
  "a lock-up latch behind a clock gate": [
    chip(
      "g = ICG(clk, a, se); q0 = SDFF(g, se, si, d0); q1 = SDFF(clk2, se, LATCHN(g, q0), d1); q2 = SDFF(clk2, se, q1, d2)",
      SO,
    ),
  ],
  "two clocks with no lock-up latch": [
    chip(Q0, "q1 = SDFF(clk2, se, q0, d1)", "q2 = SDFF(clk2, se, q1, d2)", SO),
  ],
  "pipelines at both ends": [chip("q0 = SDFF(clk, se, DFF(clk, si), d0)", Q1, Q2, "so = DFF(clk, q2)")],
  "both edges, in both orders": [chip(Q0, "q1 = SDFFN(clk, se, q0, d1)", Q2, SO)],
  "a tri-state scan output": [chip(Q0, Q1, Q2, "so = TRI(se, q2)")],
  "a tri-state scan output with a port of its own": [chip(Q0, Q1, Q2, "so = TRI(oe, q2)")],
  "a two-way scan output": [chip(Q0, Q1, Q2, "pad = TRI(OR(se, q0), MUX(se, q1, q2)); y1 = XOR(pad, a)")],
  "a two-way scan input": [
    chip("q0 = SDFF(clk, se, BUF(pad), d0)", Q1, Q2, SO, "pad = TRI(AND(INV(se), q0), q1); y1 = XOR(pad, a)"),
  ],
  "a scan input that is an output during capture": [
    chip("q0 = SDFF(clk, se, BUF(pad), d0)", Q1, Q2, SO, "pad = TRI(INV(se), q1)"),
  ],
  "a scan input that a test mode turns inward": [
    chip("q0 = SDFF(clk, se, BUF(pad), d0)", Q1, Q2, SO, "pad = TRI(NOR(tm, q0), q1)"),
  ],
  "a clock through a two-way pad": [`${onClock("BUF(pad)")}; pad = TRI(NOR(tm, q0), q1)`],
  "a scan output behind two multiplexers": [chip(Q0, Q1, Q2, "y1 = MUX(t0, d0, MUX(t1, q2, d1))")],
  "a compressor with a bypass": [
    chip(Q0, "q1 = SDFF(clk, se, MUX(bypass, XOR(si, a), q0), d1)", Q2, "so = MUX(bypass, XOR(q0, q2), q2)"),
  ],
  "one scan input for two chains": [chip(Q0, "so0 = BUF(q0); q1 = SDFF(clk, se, si, d1)", Q2, SO)],
  "two bits in a cell": [chip("q0, q1 = SDFF2(clk, se, si, d0, d1)", Q2, SO)],
  "two bits in a cell behind a gate": [chip("q0, q1 = SDFF2(ICG(clk, a, se), se, si, d0, d1)", Q2, SO)],
  "gated scan outputs": [
    chip("q0, s0 = SDFFG(clk, se, si, d0); q1, s1 = SDFFG(clk, se, s0, d1); q2, so = SDFFG(clk, se, s1, d2)"),
  ],
  "a loop through an open latch": [
    chip(Q0, Q1, Q2, SO, "l = LATCHN(clk, XOR(l, AND(q0, a))); y1 = AND(l, b)"),
  ],
  "a loop through two latches": [
    chip(Q0, Q1, Q2, SO, "m = LATCHN(clk, XOR(s, q0)); s = LATCH(clk, m); y1 = AND(s, b)"),
  ],
  "a set-reset latch of gates": [chip(Q0, Q1, Q2, SO, "l = NAND(q0, ln); ln = NAND(q1, l); y1 = AND(l, b)")],
  "a latch that data opens": [chip(Q0, Q1, "q2 = SDFF(clk, se, q1, XOR(d2, AND(b, LATCH(q0, a))))", SO)],
  "a latch file behind a clock gate": [
    chip(Q0, Q1, "q2 = SDFF(clk, se, q1, XOR(d2, AND(b, LATCH(ICG(clk, q0, se), a))))", SO),
  ],
  "a test mode that holds a latch open": [
    chip(Q0, Q1, "q2 = SDFF(clk, se, q1, XOR(d2, LATCH(OR(tm, q0), a)))", SO),
  ],
  "a test mode that opens a loop": [
    chip(Q0, Q1, Q2, SO, "l = NAND(q0, MUX(tm, ln, q2)); ln = NAND(q1, l); y1 = BUF(ln)"),
  ],
  "a test mode that bypasses an unscanned cell": [chip(Q0, Q1, Q2, SO, "y1 = MUX(tm_n, q0, DFF(clk, a))")],
  "a test mode that opens a latch, and lets scan enable through": [
    `${withEnable("AND(tm, b)")}; y1 = LATCH(OR(tm, q0), q1)`,
  ],
  "a clock that is also data": [chip(Q0, Q1, Q2, SO, "y1 = AND(clk, q0)")],
  "a test mode register": [
    `${onClock("MUX(tm, half, clk)")}; ${DIVIDER}; tm = DFFR(clk, OR(tm, AND(key, DFF(clk, INV(key)))), rst_n)`,
    { setup: cycles({ rst_n: "pulse" }, { key: 0, clk: "pulse" }, { key: 1, clk: "pulse" }) },
  ],
  "a test mode register with a write enable": [
    `${onClock("MUX(tm, half, clk)")}; ${DIVIDER}; tm = DFF(ICG(clk, write, 0), a)`,
    { setup: cycles({ write: 1, a: 1, clk: "pulse" }) },
  ],
  "a test controller on a clock of its own": [
    `${onClock("MUX(tm, half, clk)")}; ${DIVIDER}; ${CONTROLLER}`,
    {
      setup: cycles(
        { trst_n: "pulse" },
        { tms: 1, tck: "pulse" },
        { tms: 0, tck: "pulse" },
        { tms: 1, tck: "pulse" },
      ),
    },
  ],
  "a test controller whose clock shifts the chain": [
    `${onClock("MUX(tm, half, tck)")}; ${DIVIDER}; ${CONTROLLER}`,
    {
      setup: cycles(
        { trst_n: "pulse" },
        { tms: 1, tck: "pulse" },
        { tms: 0, tck: "pulse" },
        { tms: 1, tck: "pulse" },
      ),
    },
  ],
  "a test controller that is given the wrong sequence": [
    `${onClock("MUX(tm, half, clk)")}; ${DIVIDER}; ${CONTROLLER}`,
    { setup: cycles({ trst_n: "pulse" }, { tms: 1, tck: "pulse" }, { tms: 1, tck: "pulse" }) },
  ],
  "a clock gate with its test pin tied off": [chip(Q0, "q1 = SDFF(ICG(clk, q2, 0), se, q0, d1)", Q2, SO)],
  "logic in the chain": [chip(Q0, "q1 = SDFF(clk, se, AND(q0, q2), d1)", Q2, SO)],
  "a ring of scan cells": [chip("q0 = SDFF(clk, se, q2, d0)", Q1, Q2, SO)],
};
