import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { HEAT_GRADIENT, paintHeat } from '../../../base/palette.ts';
import { DancerLabel } from '../components/dancer-label.tsx';
import type { Dancer } from '../connection/cast.ts';
import { values as frames, numberAt, useSubscription } from '../connection/socket.ts';
import { useThrottled } from '../connection/use-throttled.ts';
import { COLUMNS, type Curve, curves, SECONDS } from './curves.ts';
import { pairOf, TOGETHER_MS } from './pair.ts';

const COLUMN = 3;
const WIDTH = COLUMNS * COLUMN;

/** Scrolls the picture to the left, and draws a curve as a new column at its right edge, from top to bottom. */
function addColumn(canvas: HTMLCanvasElement, curve: number[], peak: number | null): void {
  if (canvas.height !== curve.length) canvas.height = curve.length;
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const column = context.createImageData(COLUMN, curve.length);
  for (let pixel = 0; pixel < COLUMN * curve.length; pixel++)
    paintHeat(column.data, pixel, curve[Math.floor(pixel / COLUMN)]);
  context.drawImage(canvas, -COLUMN, 0);
  context.putImageData(column, WIDTH - COLUMN, 0);
  if (peak === null) return;
  context.fillStyle = '#000';
  context.fillRect(WIDTH - COLUMN, peak - 1.5, COLUMN, 4);
  context.fillStyle = '#fff';
  context.fillRect(WIDTH - COLUMN, peak - 0.5, COLUMN, 2);
}

export function HeatMap({ first, second }: { first: Dancer; second: Dancer }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const maxLagMs = useSignal(1000);
  const verdict = useSignal('No curve: in a large cast, dancers are compared only with a few reference dancers');
  const { path, sign } = pairOf(first, second);
  const confidence = numberAt(useThrottled(frames), `${path}/confidence`);
  function draw({ values, stepMs, lag }: Curve): void {
    if (!canvas.current) return;
    const middle = (values.length - 1) / 2;
    const ahead = lag && sign * lag;
    maxLagMs.value = Math.round(middle * stepMs);
    addColumn(canvas.current, sign > 0 ? values.toReversed() : values, ahead === null ? null : middle - ahead / stepMs);
    if (ahead === null) verdict.value = 'Not alike now';
    else if (Math.abs(ahead) < TOGETHER_MS) verdict.value = 'Together';
    else verdict.value = `${(ahead > 0 ? first : second).name} is ${10 * Math.round(Math.abs(ahead) / 10)} ms ahead`;
  }
  useEffect(() => curves.forEach(draw), []);
  useSubscription({
    paths: [`${path}/confidence`],
    onMessage: (message) => message.type === 'curve' && message.pair === path && draw(message),
  });
  return (
    <>
      <div class="heat">
        <div class="scale">
          <span>{maxLagMs} ms</span>
          <span>0</span>
          <span>{maxLagMs} ms</span>
        </div>
        <div class="picture">
          <canvas
            ref={canvas}
            width={WIDTH}
            role="img"
            aria-label={`Cross-covariance over the last ${SECONDS} seconds`}
          />
          <span>
            <DancerLabel name={first.name} colour={first.colour} /> ahead
          </span>
          <span>
            <DancerLabel name={second.name} colour={second.colour} /> ahead
          </span>
        </div>
      </div>
      <p class="legend">
        <span>{SECONDS} s</span>
        <span>
          unlike <i class="ramp" style={{ background: HEAT_GRADIENT }} /> alike
        </span>
        <span>White line: the lag</span>
        <b class="push-right">{verdict}</b>
        {Boolean(confidence) && <span>{Math.round(100 * Number(confidence))}% sure</span>}
      </p>
    </>
  );
}
