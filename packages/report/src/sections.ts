export type Cell = string | number | bigint | undefined;

/** Headline figures, each a label and its value. */
export interface FiguresSection {
  readonly kind: "figures";
  readonly figures: readonly (readonly [label: string, value: Cell])[];
}

/** How a whole divides, as one bar: fault classes, say. */
export interface SharesSection {
  readonly kind: "shares";
  readonly shares: readonly { readonly name: string; readonly count: number | bigint }[];
}

/** Counts side by side, each as a bar against the largest. */
export interface BarsSection {
  readonly kind: "bars";
  readonly bars: readonly {
    readonly name: string;
    readonly count: number | bigint;
    readonly remark?: string;
  }[];
}

/** Scan chains, whole or in pieces. Like cells in a row are drawn as one, so give them all. */
export interface ChainsSection {
  readonly kind: "chains";
  readonly chains: readonly DrawnChain[];
}

export interface DrawnChain {
  /** Absent where it starts or ends inside the chip. */
  readonly scanIn?: string;
  readonly scanOut?: string;
  readonly cells: readonly DrawnCell[];
}

export interface DrawnCell {
  readonly name: string;
  readonly kind: "flip-flop" | "latch";
  readonly clock?: { readonly port: string; readonly edge: "rise" | "fall" };
  /** An error is drawn as a break. */
  readonly problem?: {
    readonly severity: "error" | "warning";
    readonly rule: string;
    readonly message: string;
  };
}

/** Coverage, as a fraction of 1, against the number of pairs applied. */
export interface CoverageSection {
  readonly kind: "coverage";
  readonly points: readonly { readonly pairs: number; readonly coverage: number }[];
}

/** Counts over ranges of a quantity, stacked by class. */
export interface HistogramSection {
  readonly kind: "histogram";
  readonly quantity: string;
  readonly bins: readonly {
    readonly from: number;
    readonly to: number;
    readonly name: string;
    readonly count: number;
  }[];
}

/** A table that the reader can sort and search. */
export interface TableSection {
  readonly kind: "table";
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** Per row, a path to draw when the row is chosen. */
  readonly drawings?: readonly PathDrawing[];
}

export interface PathDrawing {
  readonly source: string;
  readonly rising: boolean;
  readonly gates: readonly DrawnGate[];
  /** A sentence under the drawing, such as the reason why the path is untestable. */
  readonly caption: string;
}

export interface DrawnGate {
  readonly type: string;
  /** The name of its output. */
  readonly net: string;
  /** Its other inputs, with what they do. Those that take part in a contradiction are marked. */
  readonly sides: readonly { readonly net: string; readonly value: string; readonly conflicts?: boolean }[];
}

/** A picture made elsewhere. It is shown as an image, so nothing in it can run. */
interface PictureSection {
  readonly kind: "picture";
  readonly svg: string;
}

/** Source text with ranges of lines marked. Lines count from 1, and a range includes both ends. */
export interface SourceSection {
  readonly kind: "source";
  readonly text: string;
  readonly marks: readonly { readonly from: number; readonly to: number; readonly label: string }[];
}

/** Plain text, with its line breaks and indentation. */
interface TextSection {
  readonly kind: "text";
  readonly text: string;
}

export type Section = { readonly title: string; readonly note?: string } & (
  | FiguresSection
  | SharesSection
  | BarsSection
  | ChainsSection
  | CoverageSection
  | HistogramSection
  | TableSection
  | PictureSection
  | SourceSection
  | TextSection
);

export interface Report {
  readonly title: string;
  readonly subtitle?: string;
  readonly sections: readonly Section[];
}
