// Changes to a config's text that leave its comments and layout as they are. jsonc-parser's own `modify` either
// reformats the lines that it touches or writes no spaces, and it removes the comments beside what it removes.
import { createScanner, findNodeAtLocation, getNodePath, type JSONPath, type Node, parseTree } from 'jsonc-parser';

const WIDTH = 120;

const rootOf = (text: string): Node => parseTree(text, [], { allowTrailingComma: true }) as Node;
const endOf = ({ offset, length }: Node): number => offset + length;
const splice = (text: string, from: number, to: number, insert = ''): string =>
  text.slice(0, from) + insert + text.slice(to);
const lineStart = (text: string, at: number): number => text.lastIndexOf('\n', at - 1) + 1;
const lineEndOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');
const indentMore = (indent: string): string => indent + (indent.endsWith('\t') ? '\t' : '  ');
const indentAt = (text: string, at: number): string => /^[ \t]*/.exec(text.slice(lineStart(text, at)))?.[0] ?? '';

/** Formats JSON on one line, with spaces after commas and colons and inside braces. */
function formatInline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(formatInline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Object.keys(value).length === 0) return '{}';
  return `{ ${Object.entries(value)
    .map(([key, each]) => `${JSON.stringify(key)}: ${formatInline(each)}`)
    .join(', ')} }`;
}

/**
 * Formats JSON over several lines if it is too long for one. Simple keys share a line, and each nested object gets its
 * own.
 */
function formatMultiline(value: unknown, indent: string, lineEnd: string, key = ''): string {
  const line = key + formatInline(value);
  if (indent.length + line.length <= WIDTH || typeof value !== 'object' || value === null) return line;
  const inner = indentMore(indent);
  const lines: string[] = [];
  let isOpen = false;
  for (const [name, each] of Object.entries(value)) {
    const part = formatMultiline(each, inner, lineEnd, Array.isArray(value) ? '' : `${JSON.stringify(name)}: `);
    const isPlain = !part.includes('{ ');
    const joined = `${lines.at(-1)}, ${part}`;
    if (isOpen && isPlain && inner.length + joined.length <= WIDTH) lines[lines.length - 1] = joined;
    else lines.push(part);
    isOpen = isPlain;
  }
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${key}${open}${lines.map((each) => lineEnd + inner + each)}${lineEnd}${indent}${close}`;
}

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

/** Whether a node is a top-level section, a scene or a scene's mappings. Items that are added to these go on their own lines. */
function isSection(node: Node): boolean {
  const path = getNodePath(node);
  return (
    path.length === 1 || (path[0] === 'scenes' && (path.length === 2 || (path.length === 3 && path[2] === 'mappings')))
  );
}

function append(text: string, parent: Node, value: unknown, key = ''): string {
  const item = key + formatInline(value);
  const lineAt = (indent: string): string =>
    lineEndOf(text) + indent + formatMultiline(value, indent, lineEndOf(text), key);
  const last = parent.children?.at(-1);
  const close = endOf(parent) - 1;
  const end = text.slice(0, close).trimEnd().length;
  const comma = last && commaAfter(text, last);
  let added: string;
  if (text.slice(end, close).includes('\n')) {
    const isOwnLine = last && lineStart(text, last.offset) > parent.offset;
    const indent = isOwnLine ? indentAt(text, last.offset) : indentMore(indentAt(text, close));
    added = splice(text, end, end, lineAt(indent) + (comma ? ',' : ''));
  } else if (!last && text.includes('\n') && isSection(parent)) {
    const indent = indentAt(text, parent.offset);
    added = splice(text, end, close, lineAt(indentMore(indent)) + lineEndOf(text) + indent);
  } else if (last) added = splice(text, end, end, ` ${item}`);
  else added = splice(text, end, close, parent.type === 'object' ? ` ${item} ` : item);
  return last && !comma ? splice(added, endOf(last), endOf(last), ',') : added;
}

export const nodeAt = (text: string, path: JSONPath): Node | undefined => findNodeAtLocation(rootOf(text), path);

/** An object's keys in the order of the text, which a parsed object does not keep for names such as "1". */
export const keysAt = (text: string, path: JSONPath): string[] =>
  (nodeAt(text, path)?.children ?? []).map(({ children }) => String(children?.[0].value));

/** Sets a value, creating any missing parents. An index past the end of a list appends to it. */
export function setAt(text: string, path: JSONPath, value: unknown): string {
  const root = rootOf(text);
  const node = findNodeAtLocation(root, path);
  if (node) return splice(text, node.offset, endOf(node), formatInline(value));
  const key = path[path.length - 1];
  const parent = findNodeAtLocation(root, path.slice(0, -1));
  if (!parent) return setAt(setAt(text, path.slice(0, -1), typeof key === 'number' ? [] : {}), path, value);
  if (typeof key === 'number') return append(text, parent, value);
  const name = `${JSON.stringify(key)}: `;
  // New keys go right after "from", so that a mapping's "to" stays last.
  const from = findNodeAtLocation(parent, ['from']);
  return from
    ? splice(text, endOf(from), endOf(from), `, ${name}${formatInline(value)}`)
    : append(text, parent, value, name);
}

export function removeAt(text: string, path: JSONPath): string {
  const found = findNodeAtLocation(rootOf(text), path);
  const node = found?.parent?.type === 'property' ? found.parent : found;
  if (!node) return text;
  const siblings = node.parent?.children ?? [];
  const before = siblings[siblings.indexOf(node) - 1];
  const own = commaAfter(text, node);
  const other = own === undefined && before ? commaAfter(text, before) : undefined;
  const rest = own === undefined ? text : splice(text, own, own + 1);
  const head = rest.slice(0, node.offset);
  const tail = rest.slice(endOf(node));
  const beginsLine = /\n[ \t]*$/.test(head);
  let removed = head.replace(/[ \t]+$/, '') + tail;
  if (beginsLine)
    removed = /^[ \t]*\r?\n/.test(tail)
      ? head.replace(/[ \t]+$/, '') + tail.replace(/^[ \t]*\r?\n/, '')
      : head + tail.replace(/^[ \t]+/, '');
  return other === undefined ? removed : splice(removed, other, other + 1);
}

export const setOrRemove = (text: string, path: JSONPath, value: unknown): string =>
  value === undefined ? removeAt(text, path) : setAt(text, path, value);

/** Replaces a value with an object that holds it under `key`. Its comments and layout are kept. */
export function wrapAt(text: string, path: JSONPath, key: string): string {
  const node = nodeAt(text, path);
  if (!node) return text;
  const [value, name] = [text.slice(node.offset, endOf(node)), JSON.stringify(key)];
  if (!text.includes('\n')) return splice(text, node.offset, endOf(node), `{ ${name}: ${value} }`);
  const [indent, lineEnd] = [indentAt(text, node.offset), lineEndOf(text)];
  const inner = indentMore(indent);
  const indented = value.replaceAll(`\n${indent}`, `\n${inner}`);
  return splice(text, node.offset, endOf(node), `{${lineEnd}${inner}${name}: ${indented}${lineEnd}${indent}}`);
}

export function renameAt(text: string, path: JSONPath, name: string): string {
  const key = nodeAt(text, path)?.parent?.children?.[0];
  return key ? splice(text, key.offset, endOf(key), JSON.stringify(name)) : text;
}

/** Returns the text range of an item, including its key and the comment lines directly above it. */
function spanOf(text: string, found: Node): { from: number; start: number; to: number } {
  const node = found.parent?.type === 'property' ? found.parent : found;
  const above = /(?<=\n[ \t]*)(\/\/.*\r?\n[ \t]*)+$/.exec(text.slice(node.parent?.offset, node.offset));
  return { from: node.offset - (above?.[0].length ?? 0), start: node.offset, to: endOf(node) };
}

/** Swaps two items of the same list or object, with their comments. */
export function swapAt(text: string, first: JSONPath, second: JSONPath): string {
  const nodes = [first, second].flatMap((path) => nodeAt(text, path) ?? []);
  const [a, b] = nodes.map((node) => spanOf(text, node)).sort((x, y) => x.from - y.from);
  if (!b) return text;
  return splice(splice(text, b.from, b.to, text.slice(a.from, a.to)), a.from, a.to, text.slice(b.from, b.to));
}

/** Appends a copy of an item to a list, keeping its formatting and its comment. */
export function copyTo(text: string, path: JSONPath, list: JSONPath): string {
  const node = nodeAt(text, path);
  if (!node) return text;
  const { from, to } = spanOf(text, node);
  const withPlaceholder = setAt(text, [...list, Number.MAX_SAFE_INTEGER], null);
  const placeholder = nodeAt(withPlaceholder, list)?.children?.at(-1) as Node;
  const itemText = text
    .slice(from, to)
    .replaceAll(`\n${indentAt(text, from)}`, `\n${indentAt(withPlaceholder, placeholder.offset)}`);
  return splice(withPlaceholder, placeholder.offset, endOf(placeholder), itemText);
}

/** Sets a key to a value that is given as JSON text, with its formatting and comments. */
export function setText(text: string, path: JSONPath, json: string): string {
  const withPlaceholder = setAt(text, path, null);
  const placeholder = nodeAt(withPlaceholder, path) as Node;
  return splice(withPlaceholder, placeholder.offset, endOf(placeholder), json.replace(/\r?\n/g, lineEndOf(text)));
}

/** Sets a key to a copy of another value, keeping that value's formatting and comments. */
export function copyValue(text: string, from: JSONPath, to: JSONPath): string {
  const source = nodeAt(text, from) as Node;
  return setText(text, to, text.slice(source.offset, endOf(source)));
}

/** Removes an item together with the comment above it. */
export function removeWithComment(text: string, path: JSONPath): string {
  const node = nodeAt(text, path);
  const span = node && spanOf(text, node);
  return span ? removeAt(splice(text, span.from, span.start), path) : text;
}
