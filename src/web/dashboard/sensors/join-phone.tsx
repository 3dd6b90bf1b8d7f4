import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { comoteId } from '../../../base/comote.ts';
import { formatLimb } from '../../../base/format.ts';
import type { PhoneLink } from '../../../protocol/index.ts';
import { LabelledSelect } from '../components/select.tsx';
import { Toggle } from '../components/toggle.tsx';
import { change } from '../config/draft.ts';
import { placeSensor } from '../config/place-sensor.ts';
import { useReply } from '../connection/use-reply.ts';
import { LIMBS } from './placement-form.tsx';
import { QrCode } from './qr-code.tsx';

const KINDS = {
  page: { name: 'Any phone', how: 'Scan this on the same Wi-Fi, and accept the warning about the certificate.' },
  comote: {
    name: 'CoMote or a board',
    how: 'Name the dancer, scan this in CoMote, and press Place. A board sends OSC to the same address and port.',
  },
  push: { name: 'Sensor Logger', how: 'Enter this as the push URL, with a batch period of 200 ms or less.' },
};

function Phones({ links }: { links: PhoneLink[] }): JSX.Element {
  const choice = useSignal<Partial<PhoneLink>>({});
  const dancer = useSignal('');
  const limb = useSignal('body');
  const wearer = dancer.value.trim();
  const id = wearer && comoteId(wearer, limb.value);
  const kinds = (['page', 'comote', 'push'] as const).filter((kind) => links.some((each) => each.kind === kind));
  const kind = kinds.find((each) => each === choice.value.kind) ?? kinds[0];
  const offered = links.filter((each) => each.kind === kind);
  const shown = offered.find(({ address }) => address === choice.value.address) ?? offered[0];
  const url = kind === 'comote' && id ? `${shown.url}&id=${id}` : shown.url;
  return (
    <div class="phones">
      <div class="group">
        {kinds.length > 1 &&
          kinds.map((each) => (
            <Toggle key={each} on={each === kind} onChange={() => (choice.value = { ...shown, kind: each })}>
              {KINDS[each].name}
            </Toggle>
          ))}
      </div>
      <QrCode text={url} label={`QR code for ${KINDS[kind].name}`} />
      <p>{KINDS[kind].how}</p>
      <code>{url}</code>
      {shown.address.startsWith('127.') && (
        <p class="muted">
          Only this computer can reach that address. Join a network, and check that the source's address is 0.0.0.0.
        </p>
      )}
      <div class="fields">
        {kind === 'comote' && (
          <>
            <label class="grow">
              Its dancer
              <input
                maxLength={40}
                value={dancer}
                onInput={({ currentTarget }) => (dancer.value = currentTarget.value)}
              />
            </label>
            <LabelledSelect
              label="Worn on"
              value={limb.value}
              options={LIMBS.map((each) => [each, formatLimb(each)])}
              onChange={(to) => (limb.value = to)}
            />
            <button
              type="button"
              aria-label="Place this phone"
              disabled={!id}
              onClick={() => change((text) => placeSensor(text, id, wearer, limb.value))}
            >
              Place
            </button>
          </>
        )}
        {offered.length > 1 && (
          <label>
            Network
            <select
              value={shown.address}
              onChange={({ currentTarget }) => (choice.value = { kind, address: currentTarget.value })}
            >
              {offered.map(({ address }) => (
                <option key={address}>{address}</option>
              ))}
            </select>
          </label>
        )}
      </div>
    </div>
  );
}

/** Displays the QR codes that phones scan to join, if the show has a source for them. */
export function JoinPhone(): JSX.Element | null {
  const links = useReply('GET /api/phones', {}) ?? [];
  if (links.length === 0) return null;
  return (
    <section class="card connect">
      <h2>Join a phone</h2>
      <Phones links={links} />
    </section>
  );
}
