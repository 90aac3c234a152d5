const decoder = new TextDecoder();

export function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** Values as text, by an alphabet for 0, 1, unknown and, if it occurs, floating. */
export function spell(values: Uint8Array, alphabet: string): string {
  const codes = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) codes[at] = alphabet.charCodeAt(values[at]);
  return decoder.decode(codes);
}

/** The values at these places. */
export function gathered(values: Uint8Array, places: readonly number[]): Uint8Array {
  const picked = new Uint8Array(places.length);
  for (let at = 0; at < places.length; at++) picked[at] = values[places[at]];
  return picked;
}
