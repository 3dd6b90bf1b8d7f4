import {
  findNodeAtLocation,
  getNodePath,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import type { KeyOrders } from '../base/key-order.ts';
import { type ConfigProblem, excerpt, type JsonPath } from '../base/problem.ts';

const SYNTAX_MESSAGES: Record<string, string> = {
  CommaExpected: 'a comma is missing before this.',
  ColonExpected: 'a colon is missing before this.',
  CloseBraceExpected: 'a } is missing.',
  CloseBracketExpected: 'a ] is missing.',
  ValueExpected: 'a value is missing here.',
  PropertyNameExpected: 'expected a key in double quotes.',
  EndOfFileExpected: 'the config has ended before this. Look for a } too many.',
  UnexpectedEndOfString: 'this text has no closing quote.',
  UnexpectedEndOfComment: 'this comment has no closing */.',
  InvalidEscapeCharacter: 'a \\ in text must be written \\\\. In a path, / works too.',
  InvalidUnicode: 'a \\ in text must be written \\\\. In a path, / works too.',
  InvalidSymbol: 'this is not JSON. Put keys and text in straight double quotes, and write numbers as 0.5.',
};

const MAX_DEPTH = 32;

/** `mappings[0].to.cc` */
export const formatPath = (path: JsonPath): string =>
  path
    .map((key) =>
      typeof key === 'number' || !/^[\w$]+$/.test(String(key)) ? `[${JSON.stringify(key)}]` : `.${String(key)}`,
    )
    .join('')
    .replace(/^\./, '');

function jsonOf({ type, value, children = [] }: Node): string {
  const inner = children.map(jsonOf);
  if (type === 'property') return inner.join(':');
  return type === 'object' ? `{${inner}}` : type === 'array' ? `[${inner}]` : JSON.stringify(value);
}

/** A config's text, parsed so that any problem can be shown with its line. Comments and trailing commas are allowed. */
export class ConfigDocument {
  readonly value: unknown;
  /** Only the first syntax error is reported, because later ones mostly follow from it. */
  readonly syntaxError: string | undefined;
  readonly orders: KeyOrders = [];
  private readonly root: Node | undefined;

  constructor(
    readonly text: string,
    readonly name: string,
  ) {
    const errors: ParseError[] = [];
    try {
      // Text pasted from a web page is indented with no-break spaces.
      const plain = text.replace(/^[ \t\u00a0]+/gm, (indent) => ' '.repeat(indent.length));
      this.root = parseTree(plain, errors, { allowTrailingComma: true });
    } catch {
      this.syntaxError = `${name}: it is nested more than ${MAX_DEPTH} deep. Is it the right file?`;
      return;
    }
    if (text.trim() === '') this.syntaxError = `${name} is empty. The smallest config is {"version": 1}.`;
    else
      this.syntaxError = errors.length ? this.explain(errors[0]) : this.root && this.findStructureError(this.root, 0);
    if (this.root && !this.syntaxError) this.value = getNodeValue(this.root);
  }

  /** Plain JSON, with the keys in the order of the text. */
  get json(): string {
    return this.root ? jsonOf(this.root) : '';
  }

  /** `show.json:12:7: mappings[0].to.cc: expected...` */
  formatProblem({ path, message }: ConfigProblem): string {
    let node: Node | undefined;
    for (let length = path.length; this.root && !node && length >= 0; length--)
      node = findNodeAtLocation(this.root, path.slice(0, length) as (string | number)[]);
    const offset = (node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0;
    return `${this.positionOf(offset)}: ${formatPath(path) || 'the config'}: ${message}`;
  }

  private positionOf(offset: number): string {
    const lines = this.text.slice(0, offset).split(/\r\n|\r|\n/);
    return `${this.name}:${lines.length}:${lines[lines.length - 1].length + 1}`;
  }

  private explain({ error, offset, length }: ParseError): string {
    const found = length > 0 ? `at ${excerpt(this.text.slice(offset, offset + length), 30)}` : 'at the end';
    return `${this.positionOf(offset)}: ${found}: ${SYNTAX_MESSAGES[printParseErrorCode(error)] ?? SYNTAX_MESSAGES.InvalidSymbol}`;
  }

  /** Finds deep nesting and repeated keys, which JSON would silently overwrite. It also records the order of numeric keys. */
  private findStructureError(node: Node, depth: number): string | undefined {
    if (depth > 2 * MAX_DEPTH) return `${this.positionOf(node.offset)}: it is nested more than ${MAX_DEPTH} deep.`;
    const keys = new Set<unknown>();
    for (const child of node.children ?? []) {
      const key: unknown = child.type === 'property' ? child.children?.[0].value : undefined;
      if (key === '__proto__') return `${this.positionOf(child.offset)}: "__proto__" cannot be a name. Choose another.`;
      if (key !== undefined && keys.has(key))
        return `${this.positionOf(child.offset)}: "${key}" is given twice. Remove or rename one.`;
      keys.add(key);
      const error = this.findStructureError(child, depth + 1);
      if (error) return error;
    }
    const names = node.type === 'object' ? [...keys].map(String) : [];
    if (names.some((name) => /^\d+$/.test(name))) this.orders.push([getNodePath(node), names]);
    return undefined;
  }
}
