import type { Feature } from '../../features/core/layout.ts';
import { segmentsOf } from '../../features/core/paths.ts';
import { INPUT } from '../../ingest/input.ts';
import type { NamedValue } from '../../mapping/outputs/named-values.ts';
import type { Switches } from '../../mapping/settings.ts';
import type { Show } from '../../show/show.ts';
import { FIELDS, type Field, PREFIX } from '../osc-commands.ts';
import { limitsOf } from './limits.ts';

const [READ, WRITE] = [1, 2];
const TAGS: Record<Field['kind'], string> = { text: 's', switch: 'T', number: 'f' };
/** Names that need no escaping in an OSC address. */
const PLAIN_NAME = /^[\w.-]+$/;

export type Reading = number | string | boolean | null;

/** As the OSCQuery proposal names them. */
export interface Attributes {
  TYPE?: string;
  ACCESS: number;
  DESCRIPTION?: string;
  RANGE?: ({ MIN: number; MAX: number } | { VALS: string[] })[];
}

export interface Node {
  path: string;
  attributes: Attributes;
  children: Map<string, Node>;
  /** Null while it is absent. An event has no value to read. */
  read?: () => Reading;
}

/** A long computation that yields often, so that it can be run in slices between frames. */
export type Work<Result> = Generator<void, Result>;

/** A beat is an event without a strength. Its message has the value 1, which also fires a trigger. */
export const isBeat = (path: string): boolean => path === '/ensemble/beat' || path === '/music/beat';

const container = (path: string): Node => ({ path, attributes: { ACCESS: 0 }, children: new Map() });

export const nodeAt = (root: Node, path: string): Node | undefined =>
  segmentsOf(path)
    .filter(Boolean)
    .reduce<Node | undefined>((node, segment) => node?.children.get(segment), root);

function add(root: Node, path: string, attributes: Attributes, read?: Node['read']): void {
  let node = root;
  for (const segment of segmentsOf(path)) {
    const child = node.children.get(segment) ?? container(`${node === root ? '' : node.path}/${segment}`);
    node.children.set(segment, child);
    node = child;
  }
  Object.assign(node, { attributes, read });
}

function attributesOf(feature: Feature, { config }: Show): Attributes {
  const { path, kind, range, unit, description } = feature;
  const ACCESS = path.startsWith(INPUT) ? READ | WRITE : READ;
  if (kind === 'name') return { TYPE: 's', ACCESS, DESCRIPTION: description };
  // Chataigne makes a trigger of this type, and would ignore a number that never changes.
  if (isBeat(path)) return { TYPE: 'N', ACCESS, DESCRIPTION: description };
  const limits = limitsOf(feature, config);
  const isWider = limits !== undefined && (limits[0] < range[0] || limits[1] > range[1]);
  const detail = isWider ? `usually ${range[0]} to ${range[1]} ${unit}`.trim() : unit;
  const RANGE = limits && [{ MIN: limits[0], MAX: limits[1] }];
  return { TYPE: 'f', ACCESS, DESCRIPTION: detail ? `${description} (${detail})` : description, RANGE };
}

function addFeature(root: Node, feature: Feature, show: Show): void {
  const { path, kind } = feature;
  const { engine } = show;
  // The feature is looked up by path, because the cast may have changed since the tree was built.
  const read = (): Reading => {
    const present = engine.layout.find(path);
    return present ? engine.layout.show(present, engine.latest[present.slot]) : null;
  };
  add(root, path, attributesOf(feature, show), kind === 'event' ? undefined : read);
}

/** Adds a value that a mapping publishes to a `ws` output. It can have any range. Events and lists are left out. */
function addNamed(root: Node, { path, kind }: NamedValue, { outputs }: Show): void {
  const read = (): Reading => {
    const value = outputs.named.all.get(path)?.value ?? null;
    return Array.isArray(value) ? null : value;
  };
  const TYPE = kind === 'name' ? 's' : 'f';
  if (kind !== 'event' && !Array.isArray(outputs.named.all.get(path)?.value))
    add(root, path, { TYPE, ACCESS: READ, DESCRIPTION: 'Published by a mapping' }, read);
}

function* addCommands(root: Node, { engine: { mapper } }: Show): Work<void> {
  for (const [type, all] of FIELDS) {
    const fields = all.filter(({ kind, isRequired }) => isRequired || kind !== 'text');
    const TYPE = fields.map(({ kind }) => TAGS[kind]).join('') || 'N';
    if (type !== 'input') add(root, PREFIX + type, { TYPE, ACCESS: WRITE, DESCRIPTION: type });
  }
  const scene = { TYPE: 's', ACCESS: READ | WRITE, DESCRIPTION: 'scene', RANGE: [{ VALS: mapper.scenes }] };
  add(root, `${PREFIX}scene`, scene, () => mapper.scene ?? null);
  add(root, `${PREFIX}hold`, { TYPE: 'T', ACCESS: READ | WRITE, DESCRIPTION: 'hold' }, () => mapper.cues.isHeld);
  // Few clients can send a name and a switch in one message, so each named mapping has switches of its own.
  for (const name of new Set(mapper.mappings.map(({ entry }) => entry.config.name))) {
    for (const key of ['mute', 'solo'] satisfies (keyof Switches)[]) {
      const read = (): Reading =>
        mapper.mappings.some(({ entry, switches }) => entry.config.name === name && switches[key]);
      if (name && PLAIN_NAME.test(name))
        add(root, `${PREFIX}${key}/${name}`, { TYPE: 'T', ACCESS: READ | WRITE, DESCRIPTION: name }, read);
    }
    yield;
  }
}

/** Every feature of the present cast, and every command. */
export function* buildTree(show: Show): Work<Node> {
  const root = container('/');
  for (const named of [...show.outputs.named.all.values()]) yield addNamed(root, named, show);
  for (const feature of show.engine.layout.list.each()) yield addFeature(root, feature, show);
  yield* addCommands(root, show);
  return root;
}

/** A node's attributes and value, without its children. */
export function describeNode(node: Node): Attributes & { FULL_PATH: string; VALUE?: Reading[] } {
  const value = node.read?.() ?? null;
  return { FULL_PATH: node.path, ...node.attributes, VALUE: value === null ? undefined : [value] };
}

/** Writes a node as JSON, whole or only one of its attributes. */
export function* writeJson(node: Node, write: (text: string) => void, only?: string): Work<void> {
  const own = describeNode(node);
  const head = JSON.stringify(only ? { [only]: own[only as keyof typeof own] } : own);
  if (node.children.size === 0 || (only && only !== 'CONTENTS')) return write(head);
  write(only ? '{"CONTENTS":{' : `${head.slice(0, -1)},"CONTENTS":{`);
  let comma = '';
  for (const [name, child] of node.children) {
    write(`${comma}${JSON.stringify(name)}:`);
    comma = ',';
    yield* writeJson(child, write);
    yield;
  }
  write('}}');
}
