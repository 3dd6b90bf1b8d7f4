import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { INSTRUMENTS } from '../../../mapping/instruments/list.ts';
import { closeDialog, Dialog } from '../components/dialog.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { Select } from '../components/select.tsx';
import { edit } from '../config/draft.ts';
import { keysAt, removeWithComment } from '../config/edit.ts';
import type { Positions } from '../config/positions.ts';
import { duplicate, moveToScene } from '../config/restructure.ts';
import { instrumentsIn } from '../config/written.ts';
import { showError } from '../connection/api.ts';
import { Fields } from '../forms/field.tsx';
import { FormContext, useFormState } from '../forms/form-state.ts';
import { INSTRUMENT } from '../forms/schema.ts';
import { TextInput } from '../forms/text-input.tsx';
import { viewScene } from '../scenes/viewed.ts';
import { simplifyConfigError } from '../text/labels.ts';
import { convertToMappings } from './edits.ts';
import { titleOf } from './names.ts';

/** These have controls of their own, here or on the card. */
const CARD_KEYS = ['instrument', 'name', 'dancers', 'sound', 'octave'];
const KEYS = Object.keys(INSTRUMENT.properties ?? {}).filter((key) => !CARD_KEYS.includes(key));

/** All of an instrument's settings that its card has no room for, and what can be done with it as a whole. */
export function InstrumentForm({ path: opened, seen }: { path: JSONPath; seen: Positions }): JSX.Element {
  const form = useFormState('live');
  const id = seen.find(opened)?.join('/');
  const located = instrumentsIn(form.text).find(({ path }) => path.join('/') === id);
  if (!located)
    return (
      <Dialog title="Instrument">
        <p>This instrument has been removed or replaced.</p>
      </Dialog>
    );
  const { config, path, scene } = located;
  const { about, playsFiles } = INSTRUMENTS[config.instrument];
  const scenes = keysAt(form.text, ['scenes']);
  function act(transform: (text: string, at: JSONPath) => string, then?: () => void): void {
    closeDialog();
    edit((text) => transform(text, seen.require(opened))).then(then, ({ message }) =>
      showError(simplifyConfigError(message)),
    );
  }
  return (
    <Dialog title={titleOf(config)}>
      <p class="muted">{about}</p>
      <FormContext.Provider value={form}>
        <div class="settings">
          <div class="setting">
            <span>Name</span>
            <TextInput
              label="Name"
              maxLength={64}
              placeholder={titleOf(config)}
              value={config.name ?? ''}
              onChange={(name) => form.set([...path, 'name'], name.trim() || undefined)}
            />
          </div>
          {scenes.length > 0 && (
            <div class="setting">
              <span>Scene</span>
              <div class="value">
                <Select
                  label="In the scene"
                  value={scene ?? ''}
                  options={[['', 'Every scene'], ...scenes]}
                  onChange={(to) =>
                    act(
                      (text, at) => moveToScene(text, at, to || undefined),
                      () => to && viewScene(to),
                    )
                  }
                />
              </div>
            </div>
          )}
        </div>
        <Fields
          schema={INSTRUMENT}
          path={path}
          title="the instrument"
          keys={KEYS.filter((key) => key !== (playsFiles ? 'channel' : 'file'))}
          isOpen
        />
        <small>Volume, density and pan can follow a fader or a dancer. Add one here, and change it from fixed.</small>
      </FormContext.Provider>
      <ProblemNotice text={form.problem}>
        <button type="button" onClick={form.discard}>
          Discard
        </button>
      </ProblemNotice>
      <div class="group">
        <button type="button" onClick={() => act(duplicate)}>
          Duplicate
        </button>
        <button
          type="button"
          title="Replaces the card with the mappings that it stands for. They play the same notes."
          onClick={() => act(convertToMappings)}
        >
          Convert to mappings
        </button>
        <button type="button" class="push-right" onClick={() => act(removeWithComment)}>
          Remove
        </button>
      </div>
    </Dialog>
  );
}
