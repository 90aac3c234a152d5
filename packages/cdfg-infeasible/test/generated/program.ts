// A random design: one process, in an entity whose generic is set by an instance. Each statement starts a line, and
// "@" stands before it, where the copy for GHDL gets a call that prints the line's number.
import type { Random } from "@atspeed/circuit";
import { type Dialect, expand, pick } from "./grammar.js";

/** What a process starts from: names, and how to draw a literal for each. */
export type State = Record<string, string>;

const SHARED = `type mode is (idle, busy, done);
type level is range 0 to 7;
subtype nibble is std_logic_vector(3 downto 0);
type words is array (natural range <>) of unsigned(3 downto 0);
type plane is array (0 to 1, mode) of std_logic;
type pair is record word : unsigned(3 downto 0); flag : std_logic; count : natural range 0 to 7; end record;
constant table : words := ("0011", "1000", "0000", "1110");
constant grid : plane := (('0', '1', '{0,Z}'), ('1', '{0,1}', '0'));
constant unit : time := {2.5,10,7} ns;
constant width : natural := integer(ceil(log2(real(g * {3,5,16,21}))));
signal a, b : unsigned(3 downto 0); signal c : signed(3 downto 0); signal d : nibble;
signal up : std_logic_vector(1 to 4); signal wide : std_logic_vector(10 downto 0); signal bits : bit_vector(3 downto 0);
signal s : std_logic; signal n : natural range 0 to 7; signal k : integer range -8 to 7;
signal state : mode; signal lev : level;
function "+" (l, r : level) return level is begin
@if integer(l) + integer(r) > {4,7} then
@return 7;
end if;
@return level(integer(l) + integer(r));
end;
function "and" (l : boolean; r : std_logic) return boolean is begin
@return l {and,or} r = '1';
end;
function converted (value : integer) return std_logic is begin
@if value > {0,2,99} then
@return '1';
end if;
@return 'L';
end;
function converted (value : integer) return std_logic_vector is variable result : nibble := "0000"; begin
@result(value mod 4) := '1';
@return result;
end;
function shape (value : std_logic_vector) return integer is begin
@return value'left - 2 * value'right + value'length;
end;
function shape (value : unsigned) return integer is begin
@return value'right - 2 * value'left;
end;
function reversed (value : std_logic_vector) return std_logic_vector is
variable result : std_logic_vector(value'reverse_range); begin
@for j in value'range loop
@result(j) := value(j);
end loop;
@return result;
end;
function ones (value : std_logic_vector) return natural is variable count : natural := 0; begin
@for j in value'range loop
@next when value(j) /= '1';
@count := count + 1;
@exit when count = {2,3,9};
end loop;
@return count;
end;
function clipped (value : integer; limit : integer := {2,5}) return integer is begin
@if value > limit {and,or} value < {-4,1,9} then
@return limit;
elsif value < -limit then
@return -limit;
end if;
@return value;
end;
function following (value : mode) return mode is begin
@case value is when mode'high =>
@return idle;
when others =>
@return mode'succ(value);
end case;
end;
function scramble (value : unsigned; amount : natural) return unsigned is
alias view : unsigned(1 to 4) is value; variable result : unsigned(3 downto 0) := value; variable left : natural := amount; begin
@while left > {1,4} loop
@result := view(4) & result(3 downto 1);
@left := left / 2;
end loop;
@return result;
end;`;

const LOCAL = `variable u : unsigned(3 downto 0); variable w : signed(3 downto 0); variable x : nibble; variable q : std_logic;
variable i : integer range -8 to 7; variable low, high : integer; variable phase : mode; variable rec : pair; variable mem : words(0 to 3);
procedure update (given : in unsigned; total : inout unsigned; flag : out std_logic) is begin
@flag := given(given'left);
@if given(given'right) = '1' then
@return;
end if;
@total := given;
end;`;

const ASSIGNMENTS = [
  "u := <U>;",
  "w := <S>;",
  "x := <V>;",
  "q := <L>;",
  "i := <I> mod 16 - 8;",
  "phase := <E>;",
  "{q,x} := converted(<I>);",
  "mem(<N> mod 4) := <U>;",
  "x(<N> mod 4) := <L>;",
  "mem(n mod 4)(1 downto 0) := a(3 downto 2);",
  "rec := (flag => <L>, word => <U>, count => <N>);",
  "rec.word := <U>;",
  "x(n mod 4 downto 0) := d(n mod 4 downto 0);",
  "x(3 downto n mod 5) := (others => <L>);",
  "update({a,rec.word,scramble(<U>, 2)}, mem(i mod 4), q);",
  "(q, x(0)) := std_logic_vector'(x(0) & q);",
];
const IN_LOOPS = [
  "x(j) := <L>;",
  "u(j downto 0) := a(3 downto 3 - j);",
  "low := 2 * (j / 2);\n@high := low + 1;\n@x(high downto low) := d(high downto low);",
  "{exit,next} when <B>;",
];

/** The variables whose final values are compared. */
export const OBSERVED = [
  "u",
  "w",
  "x",
  "q",
  "i",
  "phase",
  "rec.word",
  "rec.flag",
  "rec.count",
  "mem(0)",
  "mem(1)",
  "mem(2)",
  "mem(3)",
];

export function randomState(random: Random): State {
  const levels = random.below(3) === 0 ? "UXZWLH-0101010101010101" : "01";
  const cells = (length: number, from = levels) =>
    Array.from({ length }, () => pick(random, [...from])).join("");
  const state: State = { wide: `"${cells(11)}"`, bits: `"${cells(4, "01")}"` };
  for (const name of ["a", "b", "c", "d", "up", "u", "w", "x", "rec.word", ...OBSERVED.slice(-4)])
    state[name] = `"${cells(4)}"`;
  for (const name of ["s", "q", "rec.flag"]) state[name] = `'${cells(1)}'`;
  for (const name of ["n", "lev", "rec.count"]) state[name] = String(random.below(8));
  for (const name of ["k", "i"]) state[name] = String(random.below(16) - 8);
  for (const name of ["state", "phase"]) state[name] = pick(random, ["idle", "busy", "done"]);
  return state;
}

export class Program {
  private readonly head: string;
  private readonly body: string;
  private readonly generic: number;
  private branches = 0;

  constructor(
    readonly name: string,
    private readonly random: Random,
    private readonly dialect: Dialect,
  ) {
    const context = `library ieee; use ieee.std_logic_1164.all, ieee.std_logic_misc.all, ieee.math_real.all, ${dialect.uses};`;
    const entity = `${context} entity ${name} is generic (g : natural := 1); end; architecture a of ${name} is#`;
    this.head = this.fill(`${entity}\n${SHARED}\nbegin process\n${LOCAL}\n`);
    this.body = this.statements(3 + random.below(3), 2, false);
    this.generic = 1 + random.below(3);
  }

  get instance(): string {
    return `${this.name}_instance : entity work.${this.name} generic map (g => ${this.generic});`;
  }

  get text(): string {
    const top = `entity top is end; architecture a of top is begin ${this.instance} end;`;
    return `${this.head}begin\n${this.body}\nwait on a; end process; end;\n${top}`.replace(/[@#]/g, "");
  }

  /** The last line of the functions, whose statements are compared as a set. */
  get functionsEnd(): number {
    return 1 + SHARED.split("\n").length;
  }

  /** The same design, which runs from each state in turn and prints what it does. */
  traced(states: readonly State[], start: number): string {
    const marked = `${this.head}procedure activation is begin\n${this.body}\nend;`
      .split("\n")
      .map((line, index) => line.replace("@", `mark(${index + 1}); `))
      .join("\n");
    const helpers = `procedure mark (line : integer) is begin report "line " & integer'image(line); end;`;
    const isVariable = (name: string) => OBSERVED.includes(name);
    const image = (name: string) =>
      ({ i: "integer", "rec.count": "integer", phase: "mode", q: "std_logic", "rec.flag": "std_logic" })[
        name
      ]?.concat(`'image(${name})`) ??
      [3, 2, 1, 0].map((bit) => `std_logic'image(${name}(${bit}))`).join(" & ");
    const show = `procedure show is begin report "values " & ${OBSERVED.map(image).join(' & "," & ')}; end;`;
    const runs = states.map((state) => {
      const sets = Object.entries(state).map(
        ([name, value]) => `${name} ${isVariable(name) ? ":=" : "<="} ${value};`,
      );
      return `${sets.join(" ")} wait for 1 ns; report "run ${this.name}"; activation; show;`;
    });
    return `${marked.replace("#", ` ${helpers}`)} ${show} begin wait for ${start} us;\n${runs.join("\n")}\nwait; end process; end;`;
  }

  private fill(template: string, depth = 2): string {
    return expand(this.random, this.dialect, template, depth);
  }

  private statements(count: number, depth: number, inLoop: boolean): string {
    return Array.from({ length: count }, () => `@${this.statement(depth, inLoop)}`).join("\n");
  }

  private statement(depth: number, inLoop: boolean): string {
    const { random } = this;
    const isModern = this.dialect.revision === "08";
    if (depth === 0 || this.branches >= 4 || random.below(2) === 0) {
      const forms = inLoop && random.below(2) ? IN_LOOPS : ASSIGNMENTS;
      return this.fill(pick(random, forms), 3);
    }

    this.branches++;
    const block = (isLoop = inLoop) => `\n${this.statements(1 + random.below(2), depth - 1, isLoop)}\n`;
    const condition = () => this.fill(isModern && random.below(4) === 0 ? "std_logic'(<L>)" : "<B>");
    switch (random.below(7)) {
      case 0:
        return `case ${this.fill("nibble'(<V>)")} is\nwhen "0000" | "0101" =>${block()}when x"F" =>${block()}when others =>${block()}end case;`;
      case 1:
        return `case ${this.fill("integer'(<I>)")} is\nwhen -2 to 0 =>${block()}when 3 | 60 =>${block()}when others =>${block()}end case;`;
      case 2:
        return `for j in ${this.fill("{0 to 3,3 downto 1,a'range,1 to n mod 4}")} loop${block(true)}end loop;`;
      case 3:
        return `if ${condition()} then${block()}elsif ${condition()} then${block()}else${block()}end if;`;
      default:
        return `if ${condition()} then${block()}end if;`;
    }
  }
}
