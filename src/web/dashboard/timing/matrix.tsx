import type { JSX } from 'preact';
import { DancerLabel } from '../components/dancer-label.tsx';
import { cast, type Dancer } from '../connection/cast.ts';
import { numberAt, useSubscription, values } from '../connection/socket.ts';
import { useThrottled } from '../connection/use-throttled.ts';
import { pairOf, TOGETHER_MS } from './pair.ts';

const MAX_ROWS = 32;
/** With more rows than this, a cell has room only for the sign. */
const MAX_ROWS_WITH_NUMBERS = 7;
/** The lag, in ms, that has the strongest shade. */
const FULL_SHADE_MS = 700;

interface Props {
  pair: Dancer[];
  onSelect: (first: Dancer, second: Dancer) => void;
}

function cellOf(ahead: number | null): { text: string; kind: string } {
  if (ahead === null) return { text: '·', kind: 'unlike' };
  if (Math.abs(ahead) < TOGETHER_MS) return { text: '=', kind: 'together' };
  const ms = 10 * Math.round(Math.abs(ahead) / 10);
  return ahead > 0 ? { text: `+${ms}`, kind: 'ahead' } : { text: `−${ms}`, kind: 'behind' };
}

export function Matrix({ pair, onSelect }: Props): JSX.Element {
  const dancers = cast.value.slice(0, MAX_ROWS);
  const isWhole = dancers.length === cast.value.length;
  const isLarge = dancers.length > MAX_ROWS_WITH_NUMBERS;
  const frame = useThrottled(values);
  const rows = isWhole ? ['*'] : dancers.map(({ segment }) => segment);
  const leaves = isLarge ? ['lag'] : ['lag', 'confidence'];
  useSubscription({ paths: rows.flatMap((row) => leaves.map((leaf) => `/pair/${row}/*/${leaf}`)) });

  function cell(row: Dancer, column: Dancer): JSX.Element {
    if (row === column) return <td key={column.path} />;
    const { path, sign } = pairOf(row, column);
    const lag = numberAt(frame, `${path}/lag`);
    const { text, kind } = cellOf(lag && sign * lag);
    const confidence = lag === null ? null : numberAt(frame, `${path}/confidence`);
    // Left out of the tab order: the two lists beside the heat map choose a pair by keyboard.
    return (
      <td key={column.path}>
        <button
          type="button"
          tabIndex={-1}
          class={kind}
          style={{ '--size': Math.sqrt(Math.min(1, Math.abs(lag ?? 0) / FULL_SHADE_MS)).toFixed(2) }}
          title={confidence === null ? text : `${text}, ${Math.round(100 * confidence)}% sure`}
          aria-current={row === pair[0] && column === pair[1]}
          onClick={() => onSelect(row, column)}
        >
          {isLarge ? text[0] : text}
          {confidence !== null && <i style={{ scale: `${confidence.toFixed(2)} 1` }} />}
        </button>
      </td>
    );
  }

  return (
    <>
      <div class="scrolls">
        <table class={isLarge ? 'matrix large' : 'matrix'}>
          <thead>
            <tr>
              <td />
              {dancers.map(({ path, name, colour }) => (
                <th key={path} scope="col">
                  <DancerLabel name={name} colour={colour} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {dancers.map((row) => (
              <tr key={row.path}>
                <th scope="row">
                  <DancerLabel name={row.name} colour={row.colour} />
                </th>
                {dancers.map((column) => cell(row, column))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="legend">
        <span>
          <b>+</b> the row is ahead{!isLarge && ', in ms'}
        </span>
        <span>
          <b>−</b> behind
        </span>
        <span>
          <b>=</b> together
        </span>
        <span>
          <b>·</b> not alike
        </span>
        <span>Stronger colour: larger lag{!isLarge && '. Bar: confidence'}</span>
        {!isWhole && <span>The first {MAX_ROWS} dancers</span>}
      </p>
    </>
  );
}
