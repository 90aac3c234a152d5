/** What the STIL reader refuses to go beyond. A few bytes of STIL could otherwise ask for any memory or time. */
export const STIL_LIMITS = {
  /** Blocks, calls and bursts inside one another. */
  nesting: 64,
  /** Characters of one name or quoted expression. */
  wordLength: 2 ** 24,
  /** Bytes of memory for one statement, and again for the definitions and the patterns that wait their turn. */
  heldBytes: 2 ** 28,
  /** Files that are included, each time counted. */
  includes: 4096,
  signals: 2 ** 20,
  /** The members of all groups together. */
  groupMembers: 2 ** 24,
  /** Entries of all the bursts that are executed. */
  patterns: 2 ** 16,
  /** Waveform characters that one statement gives, with repeats written out. */
  characters: 2 ** 26,
  /** Turns of loops and calls, and values on pins, that one statement of a pattern leads to. */
  steps: 2 ** 17,
  pinValues: 2 ** 29,
} as const;
