import type { JSX } from 'preact';
import { closeDialog, openDialog } from '../components/dialog.tsx';
import { FeaturePicker } from '../forms/feature-picker.tsx';
import { describeFeature } from '../text/features.ts';
import { capitalize } from '../text/labels.ts';
import { globs } from './history.ts';
import { StripChart } from './strip-chart.tsx';

const MAX_CHARTS = 5;

function add(glob: string): void {
  closeDialog();
  globs.value = [...new Set([...globs.value, glob])].slice(-MAX_CHARTS);
}

export const Charts = (): JSX.Element => (
  <>
    {globs.value.map((glob) => (
      <StripChart key={glob} glob={glob} title={capitalize(describeFeature(glob))}>
        <button
          type="button"
          class="small"
          aria-label={`Remove the chart of ${describeFeature(glob)}`}
          onClick={() => (globs.value = globs.value.filter((each) => each !== glob))}
        >
          Remove
        </button>
      </StripChart>
    ))}
    <div class="group">
      <button type="button" onClick={() => openDialog(<FeaturePicker glob="" onPick={add} onClose={closeDialog} />)}>
        Add chart
      </button>
    </div>
  </>
);
