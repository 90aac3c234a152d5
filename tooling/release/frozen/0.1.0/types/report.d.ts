type Cell = string | number | bigint | undefined;
interface FiguresSection {
    readonly kind: "figures";
    readonly figures: readonly (readonly [label: string, value: Cell])[];
}
interface SharesSection {
    readonly kind: "shares";
    readonly shares: readonly {
        readonly name: string;
        readonly count: number | bigint;
    }[];
}
interface CoverageSection {
    readonly kind: "coverage";
    readonly points: readonly {
        readonly pairs: number;
        readonly coverage: number;
    }[];
}
interface HistogramSection {
    readonly kind: "histogram";
    readonly quantity: string;
    readonly bins: readonly {
        readonly from: number;
        readonly to: number;
        readonly name: string;
        readonly count: number;
    }[];
}
interface TableSection {
    readonly kind: "table";
    readonly columns: readonly string[];
    readonly rows: readonly (readonly Cell[])[];
    readonly drawings?: readonly PathDrawing[];
}
interface PathDrawing {
    readonly source: string;
    readonly rising: boolean;
    readonly gates: readonly DrawnGate[];
    readonly caption: string;
}
interface DrawnGate {
    readonly type: string;
    readonly net: string;
    readonly sides: readonly {
        readonly net: string;
        readonly value: string;
        readonly conflicts?: boolean;
    }[];
}
interface PictureSection {
    readonly kind: "picture";
    readonly svg: string;
}
interface SourceSection {
    readonly kind: "source";
    readonly text: string;
    readonly marks: readonly {
        readonly from: number;
        readonly to: number;
        readonly label: string;
    }[];
}
interface TextSection {
    readonly kind: "text";
    readonly text: string;
}
type Section = {
    readonly title: string;
    readonly note?: string;
} & (FiguresSection | SharesSection | CoverageSection | HistogramSection | TableSection | PictureSection | SourceSection | TextSection);
interface Report {
    readonly title: string;
    readonly subtitle?: string;
    readonly sections: readonly Section[];
}
declare function renderReport({ title, subtitle, sections }: Report): Promise<string>;
export { type PathDrawing, type Report, type Section, renderReport };
