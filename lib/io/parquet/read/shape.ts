import { SparkError, unsupported } from "../../../common/errors.js";
import type { SchemaNode } from "./schema-tree.js";

/** The logical structure of a schema node, under either the standard or a legacy list and map layout. */
type Shape =
  | { readonly kind: "leaf" | "struct" }
  | {
      readonly kind: "array" | "map";
      /** The definition level at which the collection is not null. */
      readonly definition: number;
      /** The node that occurs once per item. In a map, its children are the key and the value. */
      readonly repeated: SchemaNode;
      readonly item: SchemaNode;
    };

export function shapeOf(node: SchemaNode): Shape {
  const { annotation, definition, children } = node;
  if (node.repeated) return { kind: "array", definition: definition - 1, repeated: node, item: once(node) };
  if (node.physical !== "GROUP") return { kind: "leaf" };
  if (annotation.kind === "NONE") return { kind: "struct" };
  if (annotation.kind === "VARIANT") throw unsupported("the VARIANT type");
  const [repeated] = children;
  if (children.length === 1 && repeated.repeated) {
    if (annotation.kind === "LIST") return { kind: "array", definition, repeated, item: elementOf(node, repeated) };
    if (annotation.kind === "MAP" && repeated.children.length === 2) {
      return { kind: "map", definition, repeated, item: once(repeated) };
    }
  }
  const message = `The group \`${node.name}\` is not laid out as a ${annotation.kind} is.`;
  throw new SparkError("PARQUET_TYPE_NOT_RECOGNIZED", message);
}

/** In the standard layout the repeated group only wraps the element. In the legacy ones it is the element. */
function elementOf(list: SchemaNode, repeated: SchemaNode): SchemaNode {
  const wraps = repeated.children.length === 1 && repeated.name !== "array" && repeated.name !== `${list.name}_tuple`;
  return wraps ? repeated.children[0] : once(repeated);
}

/** One occurrence of a repeated node. */
function once(node: SchemaNode): SchemaNode {
  return { ...node, repeated: false };
}
