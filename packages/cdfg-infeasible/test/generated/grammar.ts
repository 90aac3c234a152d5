// The expressions of generated programs. No production can fail a run-time check, which would end GHDL's whole batch.
// <U>, <S>, <V> and <W> are unsigned, signed, std_logic_vector and bit_vector of four elements; <L> is std_logic,
// <B> boolean, <N> 0 to 7, <I> a small integer, <E> an enumeration and <T> an integer type with its own "+".
import type { Random } from "@atspeed/circuit";

/** Per symbol, its productions. `{a,b}` is a choice. */
type Grammar = Record<string, string[]>;

export interface Dialect {
  readonly revision: "93" | "08";
  readonly uses: string;
  readonly grammars: readonly Grammar[];
}

const LEAVES: Grammar = {
  U: ["a", "b", "u", "mem({0,1,2,3})", "rec.word", `unsigned'("{0000,0001,0110,1111,1000}")`],
  S: ["c", "w", `signed'("{0000,0001,0111,1111,1000}")`],
  V: ["d", "x", "up", `std_logic_vector'("{0000,0101,1100,1111,01H0,X001}")`],
  W: ["bits", `bit_vector'(x"{0,9,E}")`],
  L: ["s", "q", "d({0,3})", "rec.flag", "std_logic'('{0,1,1,Z,H}')"],
  B: ["n {=,<,>} {0,3,7}", "{s,q} = '{0,1}'", "g = {1,2}", "state = {idle,busy}", "k < {-3,0,2}"],
  N: ["n", "rec.count", "{0,1,2,5}", "g"],
  I: ["k", "i", "n", "{1,3,(-2)}"],
  E: ["state", "phase", "mode'({idle,busy,done})"],
  T: ["lev", "level'({0,2,6})"],
};

const COMMON: Grammar = {
  U: [
    "unsigned(<V>)",
    "mem(<N> mod 4)",
    "scramble(<U>, <N>)",
    "scramble(amount => <N>, value => <U>)",
    "unsigned'(<L> & a(2 downto 0))",
    "table(<N> mod 4)",
  ],
  S: ["signed(<V>)", "signed(<U>)"],
  V: [
    "std_logic_vector({<U>,<S>})",
    "(<V> {and,or,xor,nand,nor,xnor} <V>)",
    "(not <V>)",
    "to_stdlogicvector(<W>)",
    "to_x01(<V>)",
    "{to_x01z,to_ux01}(<V>)",
    "std_logic_vector'(d(1 downto 0) & <L> & <L>)",
    "nibble'(others => <L>)",
    "nibble'(2 => <L>, 1 downto 0 => '1', others => <L>)",
    "std_logic_vector'(<L>, '0', <L>, s)",
    "reversed(<V>)",
    "wide(n + 3 downto n)",
    "wide(4 * (n mod 2) + 3 downto 4 * (n mod 2))",
    "nibble'(converted(<I>))",
  ],
  W: [
    "to_bitvector(<V>)",
    "to_bitvector(<V>, '1')",
    "(<W> {sll,srl,sla,sra,rol,ror} <I>)",
    "(<W> {and,xor,nor} <W>)",
    "(not <W>)",
  ],
  L: [
    "(<L> {and,or,xor,nand,nor,xnor} <L>)",
    "(not <L>)",
    "d(<N> mod 4)",
    "up(1 + <N> mod 4)",
    "to_x01(<L>)",
    "{and,or,xor,nand,xnor}_reduce(std_logic_vector'(<V>))",
    "std_logic'(converted(<I>))",
    "grid(<N> mod 2, <E>)",
  ],
  B: [
    "<U> {=,/=,<,<=,>,>=} {<U>,<N>,a(1 downto 0)}",
    "<S> {=,/=,<,<=,>,>=} {<S>,<I>,c(2 downto 0)}",
    "<U> {=,<,>=} {15,16,17,32,40}",
    "<I> {=,<,>=} <S>",
    "std_logic_vector'(<V>) {=,/=,<,>=} {<V>,d(2 downto 0)}",
    "<W> {=,<} <W>",
    "std_logic'(<L>) {=,/=} <L>",
    "<I> {=,/=,<,<=,>,>=} <I>",
    "<E> {=,<,>=} <E>",
    "<T> {=,>} <T>",
    "(<B>) {and,or,xor,nand} (<B>)",
    "not (<B>)",
    "is_x(std_logic_vector'(<V>))",
    "(<B>) and <L>",
    "rec = (<U>, <L>, <N>)",
    "n /= 0 and 7 / n > 2",
    "a(n mod 4 downto 0) = {0,1}",
    "k + n > {7,9}",
    "3 * unit {<,>} (<N>) * 7 ns",
  ],
  N: ["(<I> mod 8)", "ones(<V>)", "mode'pos(<E>)", "integer(<T>)", "width"],
  I: [
    "(<I> {+,-} <I>)",
    "(<I> {/,mod,rem} {3,(-3),4})",
    "(k * <N>)",
    "(abs <I>)",
    "(-<N>)",
    "(2 ** (n mod 4))",
    "shape(std_logic_vector'(<V>))",
    "shape(unsigned'(<U>))",
    "clipped(<I>)",
    "<N>",
  ],
  E: ["mode'val(<N> mod 3)", "following(<E>)"],
  T: ["(<T> + <T>)", "(<T> + 3)", "level(<N>)"],
};

const NUMERIC: Grammar = {
  U: [
    "(<U> {+,-} {<U>,<N>,19})",
    "(<N> - <U>)",
    "resize(<U> * {<U>,<N>,17}, 4)",
    "(<U> {/,mod,rem} {3,5})",
    "(<U> {and,or,xor} <U>)",
    "(not <U>)",
    "to_unsigned(<N> * 3, 4)",
    "{shift_left,shift_right,rotate_left,rotate_right}(<U>, <N>)",
    "(<U> {sll,srl,rol,ror} <I>)",
    "resize(a(1 downto 0), 4)",
    "to_01(<U>)",
    "resize(a(0 downto 1), 4)",
    '(<U> {/,mod} (b or x"1"))',
  ],
  S: [
    "(<S> {+,-} {<S>,<I>})",
    "resize(<S> * {<S>,<I>}, 4)",
    "({-,abs }<S>)",
    "to_signed(<I>, 4)",
    "shift_right(<S>, <N>)",
    "(<S> {sll,srl} <I>)",
    "resize(resize(<S>, 2), 4)",
    "(<S> {/,rem,mod} {3,(-2)})",
  ],
  I: ["to_integer({<U>,<S>})"],
  B: ['std_match(<U>, "1-0-")', "a(0 downto 1) {=,/=,<} <U>"],
};

const MODERN: Grammar = {
  U: [
    "(<U> {+,-} <L>)",
    "(<U> {and,xor} <L>)",
    "{minimum,maximum}(<U>, {<U>,<N>})",
    "(<U> {sla,sra} <I>)",
    'unsigned\'(4d"{3,12}")',
    "to_unsigned(<N>, a)",
  ],
  S: ["(<S> {sla,sra} <I>)", "maximum(<S>, <S>)", 'signed\'(4sb"10")', "(<S> + <L>)"],
  V: [
    "(<V> {sll,srl,rol,ror} <I>)",
    "(<L> {and,or} <V>)",
    "nibble'(d(1 downto 0), <L>, '1')",
    "nibble'(3 downto 2 => x(1 downto 0), others => <L>)",
    'std_logic_vector\'(4x"-")',
  ],
  L: [
    "({and,or,xor,nand,nor} std_logic_vector'(<V>))",
    "(<L> {?=,?/=} <L>)",
    "(<V> {?=,?/=} <V>)",
    "(<U> {?=,?/=} {<U>,<N>})",
    "(to_x01(<U>) {?<,?>=} {to_x01(<U>),<N>})",
  ],
  B: ["?? <L>"],
  I: ["{minimum,maximum}(<I>, k)", "find_{leftmost,rightmost}(<U>, '1')"],
};

const PLAIN_UNSIGNED: Grammar = {
  V: ["(<V> {+,-} {<V>,<N>})", "to_slv(<N>, 4)"],
  I: ["to_integer(<V>)"],
  B: ["<V> {=,<} <N>"],
};

const SYNOPSYS: Grammar = {
  U: [
    "unsigned'(<U> {+,-} {<U>,<I>,<L>})",
    "conv_unsigned({<I>,<S>,<L>,unsigned'(<U> * <U>)}, 4)",
    "{shl,shr}(<U>, <U>)",
  ],
  S: [
    "signed'(<S> {+,-} {<S>,<I>,<L>})",
    "conv_signed(signed'({<U> + <S>,<S> - <U>,<S> * <U>,<S> * <S>}), 4)",
    "signed'({-,abs }<S>)",
    "shr(<S>, <U>)",
  ],
  V: [
    "std_logic_vector'(<V> {+,-} {<V>,<I>,<L>})",
    "std_logic_vector'(<U> + <U>)",
    "conv_std_logic_vector({<I>,<U>,<S>}, 4)",
    "{ext,sxt}(d(1 downto 0), 4)",
    "{shl,shr}(<V>, <V>)",
  ],
  I: ["conv_integer({<U>,<S>,<V>,<L>})", "shape(std_logic_vector'({<U> + <S>,<S> * <U>,<V> * <V>}))"],
  B: ["<U> {=,<,>=} <S>", "<S> {/=,<=,>} <U>", "<V> {=,/=,<,<=,>,>=} {<I>,16,33}"],
};

export const DIALECTS: readonly Dialect[] = [
  { revision: "93", uses: "ieee.numeric_std.all", grammars: [COMMON, NUMERIC] },
  { revision: "08", uses: "ieee.numeric_std.all", grammars: [COMMON, NUMERIC, MODERN] },
  {
    revision: "93",
    uses: "ieee.std_logic_arith.all, ieee.std_logic_unsigned.all",
    grammars: [COMMON, SYNOPSYS],
  },
  {
    revision: "08",
    uses: "ieee.numeric_std.all, ieee.numeric_std_unsigned.all",
    grammars: [COMMON, NUMERIC, MODERN, PLAIN_UNSIGNED],
  },
  {
    revision: "93",
    uses: "ieee.std_logic_arith.all, ieee.std_logic_signed.all",
    grammars: [COMMON, SYNOPSYS],
  },
];

export const pick = <T>(random: Random, items: readonly T[]): T => items[random.below(items.length)];

/** A comma with a blank after it is part of an alternative. */
function alternativesOf(list: string) {
  return list.split(/,(?! )/);
}

/** The template with its choices made and its symbols expanded. */
export function expand(random: Random, dialect: Dialect, template: string, depth: number): string {
  const chosen = template.replace(/\{([^{}]*)\}/g, (_, list) => pick(random, alternativesOf(list)));
  return chosen.replace(/<([A-Z])>/g, (_, symbol) => {
    const isLeaf = depth === 0 || (symbol !== "B" && random.below(3) === 0);
    const productions = isLeaf
      ? LEAVES[symbol]
      : dialect.grammars.flatMap((grammar) => grammar[symbol] ?? []);
    return expand(random, dialect, pick(random, productions), Math.max(0, depth - 1));
  });
}
