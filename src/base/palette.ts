// Colours shared by the dashboard and the report. It imports nothing, so that a browser app can use it.

/**
 * These are light enough for a dark page. People with the common kinds of colour blindness can tell the first six
 * apart.
 */
const BASE_COLOURS = ['#5cb8f0', '#f2b134', '#46c8a0', '#e58fc0', '#b5a2ff', '#ece577', '#f08a5d', '#a3d977'];
const GOLDEN_ANGLE = 137.5;

const colourAt = (index: number): string =>
  BASE_COLOURS[index] ?? `hsl(${Math.round(index * GOLDEN_ANGLE) % 360} 65% ${[62, 78, 70][index % 3]}%)`;

/** A name that ends in a number, such as `sim3`, prefers that colour. Any other name's colour comes from a hash. */
function preferredIndex(name: string): number {
  const number = Number(/\d{1,6}$/.exec(name)?.[0] ?? 0);
  const hash = [...name].reduce((sum, letter) => (31 * sum + (letter.codePointAt(0) ?? 0)) % 65_521, 0);
  return (number > 0 ? number - 1 : hash) % BASE_COLOURS.length;
}

const { compare } = new Intl.Collator('en', { numeric: true });

/**
 * Each dancer's colour. It is derived from the name, so it is the same on every page and in every run. If two names
 * prefer the same colour, the later in alphabetical order takes the first free one.
 * @param roles These are given their colours first, so that those do not change as other dancers come and go.
 */
export function dancerColours(names: Iterable<string>, roles: readonly string[] = []): Map<string, string> {
  const groups = [[...roles].sort(compare), [...names].filter((name) => !roles.includes(name)).sort(compare)];
  const sorted = groups.flat();
  const owners: (string | undefined)[] = [];
  let free = 0;
  for (const group of groups) {
    const displaced = group.filter((name) => {
      owners[preferredIndex(name)] ??= name;
      return owners[preferredIndex(name)] !== name;
    });
    for (const name of displaced) {
      while (owners[free] !== undefined) free++;
      owners[free] = name;
    }
  }
  const indexByName = new Map(Array.from(owners, (name, index) => [name, index]));
  return new Map(sorted.map((name) => [name, colourAt(indexByName.get(name) ?? 0)]));
}

/** The heat map's colours. Each is lighter than the one before, so the map can be read in greyscale. */
const HEAT_STOPS = [
  [16, 19, 26],
  [38, 42, 84],
  [110, 56, 124],
  [200, 84, 96],
  [246, 160, 72],
  [252, 240, 180],
];

export const HEAT_GRADIENT = `linear-gradient(to right, ${HEAT_STOPS.map((rgb) => `rgb(${rgb.join(' ')})`).join()})`;

/** Writes the colour of a value from 0 to 1 into RGBA pixels. */
export function paintHeat(pixels: Uint8Array | Uint8ClampedArray, pixel: number, value: number): void {
  const position = Math.min(Math.max(value || 0, 0), 0.9999) * (HEAT_STOPS.length - 1);
  const [low, high] = HEAT_STOPS.slice(Math.floor(position));
  for (let i = 0; i < 3; i++) pixels[4 * pixel + i] = low[i] + (high[i] - low[i]) * (position % 1);
  pixels[4 * pixel + 3] = 255;
}
