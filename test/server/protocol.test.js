// Holds the real server against the OpenAPI and AsyncAPI documents that it serves.
import SwaggerParser from '@apidevtools/swagger-parser';
import { Parser } from '@asyncapi/parser';
import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { CLIENT_MESSAGES, commandRoutes, ROUTES, SERVER_MESSAGES, ServerMessage } from '../../src/protocol/index.ts';
import { connect, startTutti, tutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const DEFINED = {
  ...ROUTES,
  ...Object.fromEntries(commandRoutes().map(([type, route]) => [`POST /api/${type}`, route])),
};
const SHOW = {
  version: 1,
  sources: { demo: { type: 'simulate' } },
  outputs: { synth: { type: 'midi', port: false }, web: { type: 'ws' } },
  mappings: [
    { name: 'swell', from: '/ensemble/level', to: { output: 'synth', cc: 1 } },
    { from: '/dancer/*/level', to: { output: 'web', address: '/glow/{dancer}' } },
  ],
  scenes: { one: [], two: [] },
};

const typesOf = (messages) => messages.map(({ shape }) => shape.type.value).sort();

function expectToFit(ajv, schema, value, label) {
  expect(ajv.validate(schema, value) || ajv.errors, label).toBe(true);
}

test('the OpenAPI document is valid, lists every route, and fits the real replies', async () => {
  const files = scratch();
  files.write('take.csv', tutti(['simulate', '--seconds', 2]).stdout);
  const server = await startTutti([files.write('show.json', SHOW)]);
  const { paths } = await SwaggerParser.validate(await server.get('/api/openapi.json'));
  const listed = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect(listed.toSorted()).toEqual(Object.keys(DEFINED).sort());

  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  const succeeded = new Set();
  async function call(name, fields = {}, { body, headers } = {}) {
    const [method, path] = name.split(' ');
    const { requestBody, responses } = paths[path][method.toLowerCase()];
    const bodySchema = requestBody?.content['application/json']?.schema;
    const response = await fetch(`${server.url}${path}?${new URLSearchParams(bodySchema ? {} : fields)}`, {
      method,
      headers,
      body: bodySchema ? JSON.stringify(fields) : body,
    });
    expect(Object.keys(responses), `${name} ${response.status}`).toContain(String(response.status));
    if (response.ok) succeeded.add(name);
    if (response.ok && bodySchema) expectToFit(ajv, bodySchema, fields, name);
    const schema = responses[response.status].content['application/json']?.schema;
    if (!schema) return response.arrayBuffer();
    const reply = await response.json();
    expectToFit(ajv, schema, reply, name);
    // Parsing drops any field that the definition lacks.
    if (response.ok) expect(DEFINED[name].reply.parse(reply), name).toEqual(reply);
    return reply;
  }

  await until(async () => (await server.get('/api/status')).sensors.length > 0);
  const file = 'take.csv';
  await call('POST /api/scene', { name: 'two' });
  await call('POST /api/mute', { mapping: 'swell' });
  await call('POST /api/record', { on: true });
  await call('POST /api/mark', { name: 'lift' });
  await call('GET /api/status');
  await call('POST /api/record', { on: false });
  await call('GET /api/outputs/latest', { output: 'web' });
  await call('GET /api/devices', { kinds: 'serial' });
  await call('GET /api/takes/outline', { file });
  const { id } = await call('POST /api/takes/make', { file, product: 'midi' });
  await until(async () => (await call('GET /api/takes')).makings[0].state === 'done');
  await call('GET /api/takes/made', { id });
  await call('POST /api/takes/play', { file });
  await call('PUT /api/config', {}, { body: JSON.stringify({ ...SHOW, seed: 2 }) });
  expect(await call('POST /api/config/save', {}, { headers: { 'if-match': 'outdated' } })).toHaveProperty('error');
  await call('POST /api/shows/save', { name: 'copy' });

  await call('POST /api/tablet', { host: '127.0.0.1', port: 0 });
  await call('POST /api/lock');
  expect(await call('POST /api/shows/new')).toHaveProperty('error');

  // Every other route must have a handler. It is sent a body that is not JSON, so that it changes nothing.
  for (const name of listed.filter((each) => !succeeded.has(each))) {
    if (name.startsWith('GET')) await call(name);
    else expect((await server.call(...name.split(' '), '{')).status, name).not.toBe(404);
  }
  await call('GET /api/status');
  const readable = listed.filter(
    (name) => name.startsWith('GET') && (DEFINED[name].fields?.safeParse({}).success ?? true),
  );
  expect([...succeeded]).toEqual(
    expect.arrayContaining([...readable, 'GET /api/takes/outline', 'GET /api/takes/made', 'POST /api/shows/save']),
  );
});

test('the AsyncAPI document is valid, lists every message, and fits the real ones', async () => {
  const server = await startTutti([scratch().write('show.json', SHOW)]);
  const written = await server.get('/api/asyncapi.json');
  const { document, diagnostics } = await new Parser().parse(structuredClone(written));
  expect(diagnostics.filter(({ severity }) => severity <= 1)).toEqual([]);
  const payloadsOf = (operation) =>
    Object.fromEntries(
      document
        .operations()
        .get(operation)
        .messages()
        .map((message) => [message.name(), message.payload().json()]),
    );
  const [sent, received] = [payloadsOf('sendToClient'), payloadsOf('receiveFromClient')];
  expect(Object.keys(sent).sort()).toEqual(typesOf(SERVER_MESSAGES));
  expect(Object.keys(received).sort()).toEqual(typesOf(CLIENT_MESSAGES));

  const ajv = new Ajv({ strict: false, validateFormats: false });
  const client = await connect(server.url);
  const { path } = await until(async () => (await server.get('/api/features')).find(({ path }) => /^.pair/.test(path)));
  for (const message of [
    { type: 'subscribe', paths: ['/ensemble/*', '/dancer/*/*', '/glow/*'], rate: 5, history: 10 },
    { type: 'subscribe', id: 'typo', paths: ['/dancer/*/levle'] },
    {
      type: 'watch',
      status: true,
      mappings: true,
      midi: true,
      routes: ['/api/shows'],
      pair: path.replace(/.\w+$/, ''),
    },
    { type: 'input', name: 'fader', value: 1 },
    { type: 'ping' },
  ]) {
    expectToFit(ajv, received[message.type], message, message.type);
    client.send(message);
  }
  expect(ajv.validate(received.subscribe, { type: 'subscribe', paths: '/ensemble/*' })).toBe(false);
  const expected = 'hello features frame event history status reply mappings midi curve pong error'.split(' ');
  await expect.poll(() => expected.filter((type) => client.of(type).length === 0), { timeout: 60_000 }).toEqual([]);
  for (const message of client.messages.slice()) {
    expectToFit(ajv, sent[message.type], message, message.type);
    expect(ServerMessage.parse(message)).toEqual(message);
  }
});
