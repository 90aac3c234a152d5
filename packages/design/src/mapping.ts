export { CellChooser } from "./mapping/cell-chooser.js";
export { CellWriter, type Placement } from "./mapping/cell-writer.js";
export { complementOf, type Leaf, leavesOf, shapeOf, type Tree, treeOf, withLeaves } from "./mapping/tree.js";
