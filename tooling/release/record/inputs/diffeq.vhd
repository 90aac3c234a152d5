-- Euler's method for y'' + 3xy' + 3y = 0. The two costly options exclude each other, so the worst case is less
-- than the structure suggests.
entity diffeq is
  port (
    x0, y0, slope0, limit : in  integer;
    step                  : in  integer range 1 to 16;
    mode                  : in  integer range 0 to 2;
    result                : out integer);
end entity;

architecture behaviour of diffeq is
begin
  solve : process (x0, y0, slope0, limit, step, mode)
    variable x, y, slope : integer;
  begin
    x     := x0;
    y     := y0;
    slope := slope0;
    if mode = 1 then
      y := y + slope * step / 2;
    end if;
    integrate : while x < limit loop
      slope := slope - 3 * step * (x * slope + y);
      y     := y + slope * step;
      x     := x + step;
    end loop;
    if mode = 2 then
      y := y - slope * (x - limit);
    end if;
    result <= y;
  end process;
end architecture;
