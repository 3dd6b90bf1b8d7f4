import { computed } from '@preact/signals';
import { dancerColours } from '../../../base/palette.ts';
import { computedByValue } from './computed-by-value.ts';
import { status } from './status.ts';

export interface Dancer {
  name: string;
  /** Such as `/dancer/ana`. */
  path: string;
  segment: string;
  colour: string;
  sensors: { path: string; limb: string; online: boolean }[];
}

const placements = computedByValue(() =>
  (status.value?.sensors ?? []).map(({ dancer, dancerPath, path, limb, online }) => ({
    name: dancer,
    path: dancerPath,
    sensor: { path, limb, online },
  })),
);

const rolesJson = computed(() => JSON.stringify(status.value?.cast.roles.map(({ name }) => name) ?? []));
/** The dancers that the config names, whether or not they are here. */
export const roleNames = computed((): string[] => JSON.parse(rolesJson.value));

export const cast = computed((): Dancer[] => {
  const byPath = new Map<string, Dancer>();
  for (const { name, path, sensor } of placements.value) {
    const dancer: Dancer = byPath.get(path) ?? { name, path, segment: path.split('/')[2], colour: '', sensors: [] };
    byPath.set(path, dancer);
    dancer.sensors.push(sensor);
  }
  const dancers = [...byPath.values()].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const colours = dancerColours(
    dancers.map(({ name }) => name),
    roleNames.value,
  );
  return dancers.map((dancer) => ({ ...dancer, colour: colours.get(dancer.name) ?? NEUTRAL_COLOUR }));
});

/** Returns the dancer whom a feature path belongs to, if it belongs to a single dancer. */
export const ownerOf = (path: string): Dancer | undefined =>
  cast.value.find((dancer) => [dancer, ...dancer.sensors].some((each) => `${path}/`.startsWith(`${each.path}/`)));

/** The colour for features that do not belong to a single dancer. */
export const NEUTRAL_COLOUR = '#d5dbe6';

/** Labels a path by the segments that the glob's wildcards matched, such as `Ana` for `/dancer/ana/level`. */
export const wildcardLabel = (path: string, glob: string, owner?: Dancer): string =>
  path
    .split('/')
    .filter((segment) => !glob.split('/').includes(segment))
    .map((segment) => (segment === owner?.segment ? owner.name : segment))
    .join(' ');
