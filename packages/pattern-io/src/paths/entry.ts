/** A pin, port or net that a listed path passes. */
export interface Point {
  readonly name: string;
  readonly line: number;
  readonly rising?: boolean;
}

/** A path as a file lists it, before it is looked up in a circuit. */
export interface Entry {
  readonly name: string;
  readonly line: number;
  readonly points: readonly Point[];
  /** It asks for values on side inputs. */
  readonly hasConditions?: boolean;
  /** The kind of timing check that it ends in, if that is not the capture of data. */
  readonly otherCheck?: string;
}
