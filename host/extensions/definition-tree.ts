// A definition as a tree of plain objects, with handlers among its leaves.

/** A copy of the tree, with each value replaced for which `change` returns something. */
export function mapTree(tree: unknown, change: (value: unknown, key: string, owner: object) => unknown): unknown {
  if (typeof tree !== "object" || tree === null || Array.isArray(tree)) return tree;
  return Object.fromEntries(
    Object.entries(tree).map(([key, value]) => [key, change(value, key, tree) ?? mapTree(value, change)]),
  );
}

export function hasAsyncHandler(tree: unknown): boolean {
  if (typeof tree === "function") return tree.constructor.name === "AsyncFunction";
  return typeof tree === "object" && tree !== null && Object.values(tree).some(hasAsyncHandler);
}
