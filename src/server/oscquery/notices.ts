// The messages that tell clients how the tree has changed.
import { describeNode, type Node, type Work } from './tree.ts';

export interface Notice {
  command: 'PATH_ADDED' | 'PATH_REMOVED' | 'PATH_CHANGED';
  node: Node;
}

/** libossia asks for nothing after a PATH_ADDED. It reads the new node's attributes from the notice itself. */
export const textOf = ({ command, node }: Notice): string =>
  JSON.stringify({ COMMAND: command, DATA: node.path, ...(command === 'PATH_ADDED' && describeNode(node)) });

/** Announces a node and then each one below it, as libossia's own server does. */
function* announce(node: Node, notices: Notice[]): Work<void> {
  notices.push({ command: 'PATH_ADDED', node });
  for (const child of node.children.values()) yield* announce(child, notices);
  yield;
}

/** Clients differ in which notices they handle, so a change is sent both for the node and for its parent. */
export function* diffTrees(before: Node, after: Node, notices: Notice[]): Work<void> {
  const countBefore = notices.length;
  for (const [name, node] of before.children)
    if (!after.children.has(name)) notices.push({ command: 'PATH_REMOVED', node });
  for (const [name, node] of after.children) if (!before.children.has(name)) yield* announce(node, notices);
  if (notices.length > countBefore || JSON.stringify(before.attributes) !== JSON.stringify(after.attributes))
    notices.push({ command: 'PATH_CHANGED', node: after });
  for (const [name, child] of after.children) {
    const old = before.children.get(name);
    if (old) yield* diffTrees(old, child, notices);
    yield;
  }
}
