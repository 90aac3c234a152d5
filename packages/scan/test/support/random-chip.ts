// Random chips from all the structures that tracing knows, in combinations that nobody would design.
import { seededRandom } from "@atspeed/circuit";

export function randomChip(seed: number): string {
  const random = seededRandom(seed);
  const pick = <Item>(items: readonly Item[]) => items[random.below(items.length)];
  const rarely = (once: number) => random.below(once) === 0;

  const count = 2 + random.below(5);
  const signals = ["a", "b", ...Array.from({ length: count }, (_, at) => `q${at}`)];
  const logic = () => `${pick(["AND", "OR", "XOR", "XOR", "NAND"])}(${pick(signals)}, ${pick(signals)})`;
  const lines: string[] = [];

  const clocks = rarely(2) ? ["clk"] : ["clk", "clk2"];
  for (let at = random.below(4); at > 0; at--) {
    const from = pick(clocks);
    const made = pick([
      `ICG(${from}, ${logic()}, se)`,
      `ICG(${from}, ${logic()}, tm)`,
      `ICGN(${from}, ${logic()}, se)`,
      `AND(${from}, LATCHN(${from}, OR(se, ${logic()})))`,
      `INV(${from})`,
      `MUX(tm, ${pick(signals)}, ${from})`,
      `MUX(se, ${pick(clocks)}, ${from})`,
    ]);
    lines.push(`ck${at} = ${made}`);
    clocks.push(`ck${at}`);
  }

  for (let at = random.below(4); at > 0; at--) {
    const [latch, net] = [pick(["LATCH", "LATCHN"]), rarely(5) ? `pad${at}` : `x${at}`];
    const made = net.startsWith("pad")
      ? [`TRI(${logic()}, ${logic()})`]
      : pick([
          [`${latch}(${pick(clocks)}, ${logic()})`],
          [`${latch}(${pick([logic(), "tm", "se"])}, ${logic()})`],
          [`${pick(["DFF", "DFFN"])}(${pick(clocks)}, ${pick([logic(), "1", "tm"])})`],
          [`TRI(${logic()}, ${logic()})`, `TRI(${logic()}, ${logic()})`],
          [`NAND(${logic()}, NAND(${net}, ${logic()}))`],
          [`AND(${pick([...clocks, "se", "rst_n"])}, ${logic()})`],
        ]);
    lines.push(...made.map((cell) => `${net} = ${cell}`));
    signals.push(net);
  }

  let [before, chains] = ["si0", 1];
  for (let at = 0; at < count; at++) {
    if (rarely(4)) {
      lines.push(
        `l${at} = ${pick(["LATCH", "LATCHN", "LATCHN", "DFF", "DFFN"])}(${pick(clocks)}, ${before})`,
      );
      before = `l${at}`;
      if (rarely(3)) signals.push(before);
    }
    const pins = `${pick(clocks)}, se, ${rarely(5) ? `INV(${before})` : before}, ${logic()}`;
    const reset = pick(["rst_n", "rst_n", `MUX(tm, ${logic()}, rst_n)`, `OR(se, ${logic()})`]);
    lines.push(
      `q${at} = ${pick([`SDFF(${pins})`, `SDFF(${pins})`, `SDFFN(${pins})`, `SDFFR(${pins}, ${reset})`])}`,
    );
    before = `q${at}`;

    if (at === count - 1 || rarely(5)) {
      const tail = rarely(4) ? `${pick(["LATCH", "LATCHN", "DFFN"])}(${pick(clocks)}, ` : "BUF(";
      lines.push(`so${chains - 1} = ${tail}${before})`);
      before = `si${chains++}`;
    }
  }
  return [...lines, `y0 = ${logic()}`, `y1 = ${logic()}`].join("\n");
}
