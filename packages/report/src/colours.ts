/** From Okabe and Ito's palette, which stays distinct to colour-blind readers. */
const [GREEN, SKY, BLUE, ORANGE, RED, PINK, GREY] = [
  "#009e73",
  "#56b4e9",
  "#0072b2",
  "#e69f00",
  "#d55e00",
  "#cc79a7",
  "#b8bec6",
];

const BY_MEANING: [RegExp, string][] = [
  [/untestable|infeasible/, RED],
  [/aborted|unknown|lost/, ORANGE],
  [/blocked/, PINK],
  [/untargeted|undetected|redundant/, GREY],
  [/non-robust/, SKY],
  [/robust|detected|testable|feasible/, GREEN],
];

export const LINE_COLOUR = BLUE;

/** A class has the same colour in every chart. */
export function colourOf(name: string, index: number): string {
  return BY_MEANING.find(([pattern]) => pattern.test(name))?.[1] ?? [BLUE, PINK][index % 2];
}

/** Red is kept for what is broken. */
export function clockColour(index: number): string {
  const colours = [BLUE, GREEN, PINK, SKY, ORANGE, GREY];
  return colours[index % colours.length];
}
