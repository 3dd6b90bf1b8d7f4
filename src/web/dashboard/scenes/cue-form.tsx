import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { takesMidi } from '../../../mapping/outputs/kinds.ts';
import type { SceneMessage } from '../../../mapping/scenes/schema.ts';
import { Select } from '../components/select.tsx';
import { keysAt } from '../config/edit.ts';
import { asSceneObject, tidyScene } from '../config/scene-settings.ts';
import { sceneSettingsIn } from '../config/written.ts';
import { Fields, RemoveButton } from '../forms/field.tsx';
import { FormDialog } from '../forms/form-dialog.tsx';
import { type FormState, useFormState } from '../forms/form-state.ts';
import { itemOf, resolve, SCENE } from '../forms/schema.ts';
import { TextInput } from '../forms/text-input.tsx';
import { recipesFor } from '../mappings/recipes.ts';

const MESSAGE = resolve(itemOf(resolve(SCENE.properties?.send ?? {})));
const MIDI_KINDS = {
  program: { label: 'A program change', initial: 1, keys: ['program', 'channel'] },
  note: { label: 'A note', initial: 'C4', keys: ['note', 'channel', 'value'] },
  cc: { label: 'A controller', initial: 20, keys: ['cc', 'channel', 'value'] },
};
type MidiKind = keyof typeof MIDI_KINDS;

function firstMessage({ config }: FormState, output: string): SceneMessage {
  if (takesMidi(config.outputs?.[output]?.type)) return { output, program: 1 };
  const recipe = recipesFor(output, config.outputs?.[output]).find(({ out }) => !out);
  const args = recipe?.args.map(Number) ?? [];
  return { output, address: recipe?.address ?? '/scene', ...(args.length > 0 && { args, type: recipe?.type }) };
}

function Message({ form, path, message }: { form: FormState; path: JSONPath; message: SceneMessage }): JSX.Element {
  const { output, channel } = message;
  const label = `Message ${Number(path.at(-1)) + 1}`;
  const kind = (Object.keys(MIDI_KINDS) as MidiKind[]).find((each) => each in message);
  const isOsc = form.config.outputs?.[output]?.type === 'osc';
  const keys = kind ? MIDI_KINDS[kind].keys : ['address', 'args', ...(isOsc ? ['type'] : [])];
  return (
    <fieldset class="nested" aria-label={label}>
      <div class="item">
        <div class="value">
          <Select
            label="Output"
            value={output}
            options={keysAt(form.text, ['outputs'])}
            onChange={(to) => form.set(path, firstMessage(form, to))}
          />
          {kind && (
            <Select
              label="What it sends"
              value={kind}
              options={Object.entries(MIDI_KINDS).map(([each, { label }]) => [each, label])}
              onChange={(to) =>
                form.set(path, { output, ...(channel && { channel }), [to]: MIDI_KINDS[to as MidiKind].initial })
              }
            />
          )}
        </div>
        <RemoveButton label={label} onClick={() => form.set(path, undefined)} />
      </div>
      <Fields schema={MESSAGE} path={path} title={label} keys={keys} pinned={keys.slice(0, 1)} />
    </fieldset>
  );
}

/** One form for what makes a scene a cue: the operator's note, the fade, and the messages that it sends. */
export function CueForm({ scene }: { scene: string }): JSX.Element {
  const form = useFormState('deferred', (text) => asSceneObject(text, scene));
  const path = ['scenes', scene];
  const { note = '', fadeMs = 0, send = [] } = sceneSettingsIn(form.config, scene);
  const outputs = keysAt(form.text, ['outputs']);
  // Lights and QLab are usually reached by OSC.
  const likelyOutput = outputs.findLast((name) => !takesMidi(form.config.outputs?.[name]?.type)) ?? outputs.at(-1);
  return (
    <FormDialog title={`Cue: ${scene}`} form={form} last={(text) => tidyScene(text, scene)}>
      <div class="settings">
        <div class="setting">
          <span>Note</span>
          <TextInput
            label="Note"
            data-first
            placeholder="When Ana reaches the chair"
            maxLength={1000}
            value={note}
            onChange={(text) => form.set([...path, 'note'], text.trim() || undefined)}
          />
          <small>The operator reads it under Perform.</small>
        </div>
        <div class="setting">
          <span>Fade (seconds)</span>
          <TextInput
            label="Fade (seconds)"
            class="short"
            type="number"
            min={0}
            step="any"
            value={String(fadeMs / 1000)}
            onChange={(text) => form.set([...path, 'fadeMs'], Math.round(1000 * Number(text)) || undefined)}
          />
          <small>This scene comes in over that time, while the last one goes out.</small>
        </div>
      </div>
      <h3 class="title">Messages, sent as the scene begins</h3>
      {send.map((message, i) => (
        <Message key={i} form={form} path={[...path, 'send', i]} message={message} />
      ))}
      <div class="group">
        <button
          type="button"
          disabled={likelyOutput === undefined}
          onClick={() => form.set([...path, 'send', send.length], firstMessage(form, likelyOutput ?? ''))}
        >
          Add a message
        </button>
        <small class="grow">For lights or QLab. Add their output under Outputs first.</small>
      </div>
    </FormDialog>
  );
}
