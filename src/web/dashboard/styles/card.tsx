import type { JSX } from 'preact';
import { formatCount, formatDuration } from '../../../base/format.ts';
import type { ExampleConfig } from '../../../features/schema.ts';
import type { ExampleReport, StyleReport } from '../../../protocol/index.ts';
import { DancerLabel } from '../components/dancer-label.tsx';
import { Meter } from '../components/meter.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { change } from '../config/draft.ts';
import { removeAt } from '../config/edit.ts';
import { positions } from '../config/positions.ts';
import { cast } from '../connection/cast.ts';
import { mayChange, numberAt, values } from '../connection/socket.ts';
import { useThrottled } from '../connection/use-throttled.ts';
import { takeName } from '../text/files.ts';
import { examplesOf, replay, withoutExample } from './examples.ts';
import { teachNow } from './teach.tsx';

/** With more dancers than this, only the ensemble's meter is displayed. */
export const MAX_METERS = 8;

const sentence = (words: string | undefined): string | undefined => words && words[0].toUpperCase() + words.slice(1);

const LiveMeter = ({ path, colour }: { path: string; colour?: string }): JSX.Element => (
  <Meter share={numberAt(values.value, path)} colour={colour} />
);

function Likeness({ style: { name, segment } }: { style: StyleReport }): JSX.Element {
  const frame = useThrottled(values);
  const dancers = cast.value.length <= MAX_METERS ? cast.value : [];
  const ensemble = { name: 'Everyone', path: '/ensemble', colour: undefined };
  return (
    <ul class="likeness" aria-label={`Likeness to ${name}`}>
      {[...(dancers.length === 1 ? [] : [ensemble]), ...dancers].map(({ name: who, path, colour }) => (
        <li key={path}>
          <DancerLabel name={who} colour={colour} />
          <LiveMeter path={`${path}/like/${segment}`} colour={colour} />
          <span>{numberAt(frame, `${path}/like/${segment}`)?.toFixed(2) ?? '–'}</span>
          <span>{frame[`${path}/style`] === name && <b class="tag good">Now</b>}</span>
        </li>
      ))}
    </ul>
  );
}

interface ExampleProps {
  style: string;
  index: number;
  example: ExampleConfig;
  /** Undefined while the example is being learnt. */
  report: ExampleReport | undefined;
}

function Example({ style, index, example, report }: ExampleProps): JSX.Element {
  const { file, from, to } = example;
  const seen = positions.value;
  const span =
    (from ?? to) !== undefined &&
    `${formatDuration(from ?? 0)} to ${to === undefined ? 'the end' : formatDuration(to)}`;
  const { dancers } = report ?? { dancers: undefined };
  const who =
    dancers && (dancers.length > 3 ? formatCount(dancers.length, 'dancer') : dancers.join(', ') || 'left out');
  return (
    <li>
      <div class="group">
        <span class="grow" title={file}>
          {file === undefined ? 'A simulated dancer' : takeName(file)}
          <small>{[span, who ?? 'learning…'].filter(Boolean).join(' · ')}</small>
        </span>
        {file !== undefined && (
          <button
            type="button"
            class="small"
            aria-label={`Replay example ${index + 1} of ${style}`}
            onClick={() => replay(example)}
          >
            Replay
          </button>
        )}
        <button
          type="button"
          class="remove"
          aria-label={`Remove example ${index + 1} of ${style}`}
          onClick={() => change((text) => withoutExample(text, seen.require(['styles', style, index])))}
        >
          ×
        </button>
      </div>
      <ProblemNotice text={sentence(report?.problem)} />
    </li>
  );
}

export function StyleCard({ style }: { style: StyleReport }): JSX.Element {
  const { name, problems, examples } = style;
  return (
    <section class="card" aria-label={name}>
      <div class="heading">
        <h2 class="grow">{name}</h2>
        {mayChange.value && (
          <>
            <button type="button" class="small" disabled={cast.value.length === 0} onClick={() => teachNow(name)}>
              Add an example
            </button>
            <button
              type="button"
              class="remove"
              aria-label={`Remove the style ${name}`}
              onClick={() => change((text) => removeAt(text, ['styles', name]))}
            >
              ×
            </button>
          </>
        )}
      </div>
      <Likeness style={style} />
      {problems.map((problem) => (
        <ProblemNotice key={problem} text={sentence(problem)} />
      ))}
      <ul class="examples" aria-label={`Examples of ${name}`}>
        {examplesOf(name).map((example, i) => (
          <Example key={i} style={name} index={i} example={example} report={examples[i]} />
        ))}
      </ul>
    </section>
  );
}
