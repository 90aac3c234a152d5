import { type Random, seededRandom } from "@atspeed/circuit";

/** The gates on each level of a block. The last level feeds its flip-flops: one per 15 gates. */
const LEVELS = [40, 40, 32, 32, 24, 24, 16, 16, 16];
const BLOCK_GATES = LEVELS.reduce((sum, width) => sum + width);
const BLOCK_FLIP_FLOPS = LEVELS.at(-1)!;
/** A block also reads this many flip-flops of the blocks around it. */
const FOREIGN_BITS = 24;
const NEIGHBOURHOOD = 32;
const PORTS = 64;
const KINDS = ["NAND", "NAND", "NOR", "NOR", "AND", "OR", "XOR", "NOT"];

function* block(index: number, blocks: number, random: Random): Iterable<string> {
  const state = (at: number, bit: number): string => `u${at % blocks}_q${bit}`;
  const own = Array.from({ length: BLOCK_FLIP_FLOPS }, (_, bit) => state(index, bit));
  const foreign = Array.from({ length: FOREIGN_BITS }, () =>
    state(index + 1 + random.below(NEIGHBOURHOOD), random.below(BLOCK_FLIP_FLOPS)),
  );
  const nets = [...new Set([...own, `in${index % PORTS}`, ...foreign])];
  let previous = [...nets];
  for (const width of LEVELS) {
    const level = Array.from({ length: width }, (_, at) => `u${index}_n${nets.length + at}`);
    for (const [at, net] of level.entries()) {
      // Every net of the level before is read, so no logic dangles.
      const inputs = new Set(previous.filter((_, position) => position % width === at));
      let kind = KINDS[random.below(KINDS.length)];
      if (kind === "NOT" && inputs.size > 1) kind = "NAND";
      while (inputs.size < (kind === "NOT" ? 1 : 2)) inputs.add(nets[random.below(nets.length)]);
      yield `${net} = ${kind}(${[...inputs].join(", ")})\n`;
    }
    nets.push(...level);
    previous = level;
  }
  for (const [bit, net] of own.entries()) yield `${net} = DFF(${previous[bit]})\n`;
}

/** The lines of a sequential `.bench` design of about so many gates: random blocks of logic between registers. */
export function* generatedDesign(gates: number, seed: number): Iterable<string> {
  const blocks = Math.ceil(gates / BLOCK_GATES);
  const random = seededRandom(seed);
  for (let port = 0; port < Math.min(PORTS, blocks); port++) yield `INPUT(in${port})\nOUTPUT(u${port}_q0)\n`;
  for (let index = 0; index < blocks; index++) yield [...block(index, blocks, random)].join("");
}
