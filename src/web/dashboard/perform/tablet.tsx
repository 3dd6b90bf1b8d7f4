import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { FieldsOf, TabletReport } from '../../../client/index.ts';
import { Dialog } from '../components/dialog.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { LabelledSelect } from '../components/select.tsx';
import { tutti } from '../connection/api.ts';
import { useReply } from '../connection/use-reply.ts';
import { QrCode } from '../sensors/qr-code.tsx';

const isLocal = (address: string): boolean => address.startsWith('127.');

function Contents({ report: { open, networks, links, problem } }: { report: TabletReport }): JSX.Element {
  const choice = useSignal<string | undefined>(undefined);
  const refusal = useSignal<string | undefined>(undefined);
  function send(fields: FieldsOf<'POST /api/tablet'>): void {
    refusal.value = undefined;
    tutti.request('POST /api/tablet', fields).catch(({ message }) => (refusal.value = message));
  }
  const addresses = links.length > 0 ? links.map((link) => link.address) : networks;
  const address = addresses.find((each) => each === choice.value) ?? addresses[0];
  const link = links.find((each) => each.address === address);
  return (
    <>
      <ProblemNotice text={refusal.value ?? problem} />
      {link ? (
        <div class="tablet-link">
          <QrCode text={link.url} label="QR code for a tablet" />
          <p>Scan this with a tablet on the same Wi-Fi. Whoever has this code can run and edit the show.</p>
          <code>{link.url}</code>
        </div>
      ) : (
        <p>
          This opens a port on this computer to the network. Anyone on that network can then watch the show, and whoever
          scans the QR code can run and edit it. The connection is not encrypted, so use a Wi-Fi that you trust. Your
          firewall may ask you to allow it.
        </p>
      )}
      {isLocal(address) && (
        <p class="muted">Only this computer can reach that address. For a tablet, join a Wi-Fi first.</p>
      )}
      <div class="fields">
        {addresses.length > 1 && (
          <LabelledSelect
            label="Network"
            value={address}
            options={addresses.map((each) => [each, isLocal(each) ? 'This computer only' : each])}
            onChange={(to) => (choice.value = to)}
          />
        )}
        {!link && (
          <button type="button" class="primary" onClick={() => send({ host: address })}>
            Open the port
          </button>
        )}
        {open && (
          <button type="button" onClick={() => send({ on: false })}>
            Close the port
          </button>
        )}
      </div>
    </>
  );
}

export function TabletDialog(): JSX.Element {
  const report = useReply('GET /api/tablet', {});
  return <Dialog title="Add a tablet">{report && <Contents report={report} />}</Dialog>;
}
