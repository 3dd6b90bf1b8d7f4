// Finds and changes the places where a config's text names a recording.
import { posix, resolve } from 'node:path';
import { applyEdits, findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';

interface Reference {
  node: Node;
  /** Such as `the style "sway"`. */
  user: string;
}

const entriesOf = (node: Node | undefined): [key: string, value: Node][] =>
  node?.type === 'object'
    ? (node.children ?? []).flatMap(({ children: [key, value] = [] }) => (value ? [[key.value, value]] : []))
    : [];

/** @param folder The folder against which the config's paths are resolved. */
function referencesIn(text: string, folder: string, path: string): Reference[] {
  const root = parseTree(text, [], { allowTrailingComma: true });
  const section = (key: string): [string, Node][] => entriesOf(root && findNodeAtLocation(root, [key]));
  const candidates = [
    ...section('styles').flatMap(([name, { children = [] }]) =>
      children.map((example) => ({ node: findNodeAtLocation(example, ['file']), user: `the style "${name}"` })),
    ),
    ...section('sources').flatMap(([name, source]) =>
      (findNodeAtLocation(source, ['files'])?.children ?? []).map((node) => ({ node, user: `the source "${name}"` })),
    ),
  ];
  return candidates.flatMap(({ node, user }) =>
    node?.type === 'string' && resolve(folder, node.value) === path ? { node, user } : [],
  );
}

/** The styles and sources that use the recording at this absolute path. */
export const usersOfRecording = (text: string, folder: string, path: string): string[] => [
  ...new Set(referencesIn(text, folder, path).map(({ user }) => user)),
];

/** Gives a recording another file name wherever the text names it, and leaves the rest of the text as it is. */
export function renameRecordingIn(text: string, folder: string, path: string, fileName: string): string {
  const edits = referencesIn(text, folder, path).map(({ node: { offset, length, value } }) => {
    const content = posix.join(posix.dirname(value.replaceAll('\\', '/')), fileName);
    return { offset, length, content: JSON.stringify(content) };
  });
  return applyEdits(text, edits);
}
