import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createSecureContext } from 'node:tls';
import { fileError, type Log } from '../../../base/problem.ts';
import { loadOrCreate } from '../../../base/user-data.ts';
import { ownAddresses } from '../../../net/listening.ts';
import { storedSecret } from '../../../net/trust.ts';
import type { PhonesConfig } from './schema.ts';

const DAY_MS = 86_400_000;
/** iOS refuses a certificate that lasts over 825 days. */
const VALIDITY_MS = 800 * DAY_MS;

export const keptCode = (log: Log): Promise<string> => storedSecret('phone-code', log);

function isCurrent(pem: string): boolean {
  try {
    createSecureContext({ cert: pem, key: pem });
    return Date.parse(new X509Certificate(pem).validTo) > Date.now() + 30 * DAY_MS;
  } catch {
    return false;
  }
}

async function createSelfSigned(): Promise<string> {
  const { generate } = await import('selfsigned');
  const altNames = [
    { type: 2 as const, value: 'localhost' },
    ...['127.0.0.1', ...ownAddresses()].map((ip) => ({ type: 7 as const, ip })),
  ];
  const pems = await generate([{ name: 'commonName', value: 'Tutti' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notBeforeDate: new Date(Date.now() - DAY_MS),
    notAfterDate: new Date(Date.now() + VALIDITY_MS),
    extensions: [
      { name: 'subjectAltName', altNames },
      { name: 'extKeyUsage', serverAuth: true },
    ],
  });
  return `${pems.cert}\n${pems.private}\n`;
}

/** The user's own certificate, or one that Tutti has signed itself. */
export async function certificateFor({ cert, key }: PhonesConfig, log: Log): Promise<{ cert: string; key: string }> {
  if (cert === undefined) {
    const pem = await loadOrCreate('certificate.pem', isCurrent, createSelfSigned, log);
    return { cert: pem, key: pem };
  }
  const read = (file: string): Promise<string> =>
    readFile(file, 'utf8').catch((error) => Promise.reject(fileError(file, error)));
  const pair = { cert: await read(cert), key: await read(key ?? cert) };
  try {
    createSecureContext(pair);
  } catch {
    throw new Error(
      '"cert" and "key" are not a certificate and its key in PEM form. Check them, or remove both to have one made',
    );
  }
  return pair;
}
