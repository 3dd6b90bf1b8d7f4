import { once } from 'node:events';
import { createConnection, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { openPage } from '../support/browser.js';
import { joinPhone } from '../support/phone.js';
import { connect, freeTcpPort, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

async function phoneAndServer(context, show = {}) {
  const files = scratch();
  const config = files.write('show.json', {
    version: 1,
    sources: { phones: { type: 'phones', host: '127.0.0.1', port: await freeTcpPort() } },
    ...show,
  });
  const start = () => startTutti([config], { env: { XDG_CONFIG_HOME: files.folder } });
  const server = await start();
  const { url } = await until(async () => (await server.get('/api/phones'))[0]);
  const page = await openPage(context, undefined, { viewport: { width: 390, height: 720 }, hasTouch: true });
  const session = await page.context().newCDPSession(page);
  for (const [type, xyz] of [
    ['accelerometer', { x: 4.9, y: 0, z: 9.8 }],
    ['linear-acceleration', { x: 4.9, y: 0, z: 0 }],
    ['gyroscope', { x: 0, y: Math.PI / 2, z: 0 }],
  ]) {
    await session.send('Emulation.setSensorOverrideEnabled', { enabled: true, type });
    await session.send('Emulation.setSensorOverrideReadings', { type, reading: { xyz } });
  }
  const join = async (link) => {
    await page.goto(link);
    await page.getByLabel('Your name').fill('Zoë');
    await page.getByLabel('Where the phone is').selectOption('Left leg');
    await page.getByRole('button', { name: 'Join' }).click();
  };
  return { server, start, url, page, join, session };
}

const playing = (server) => until(async () => (await server.get('/api/status')).sensors.find(({ online }) => online));

test('a phone joins by its link, streams in g and deg/s, and rejoins as the same sensor', async (context) => {
  const { server, start, url, page, join } = await phoneAndServer(context);
  await join(url);
  expect(await playing(server)).toMatchObject({ id: 'Zoë.leftLeg', dancer: 'Zoë', limb: 'leftLeg', clock: 'device' });
  const client = await connect(server.url, ['/sensor/*/*']);
  const { values } = await until(() => client.of('frame')[5]);
  expect(['ax', 'az', 'gy'].map((axis) => values[`/sensor/Zoe.leftLeg/${axis}`])).toEqual(
    [0.5, 1, 90].map((value) => expect.closeTo(value, 1)),
  );

  await page.reload();
  await page.getByText('Playing.').waitFor();
  expect((await server.get('/api/status')).sensors).toHaveLength(1);
  server.child.kill();
  await page.getByText('cannot be reached').waitFor();
  await server.exited;
  expect((await playing(await start())).id).toBe('Zoë.leftLeg');
});

test('the page falls back to POST, reports a wrong code, and can reach nothing else on its port', async (context) => {
  const { server, url, page, join } = await phoneAndServer(context);
  await page.addInitScript(() => Object.defineProperty(WebSocket.prototype, 'readyState', { get: () => 3 }));
  await join(`${url}x`);
  await page.getByText('out of date').waitFor();
  expect((await server.get('/api/status')).sensors).toEqual([]);
  const statusOf = (path) => page.evaluate(async (each) => (await fetch(each)).status, path);
  expect([await statusOf('/api/config'), await statusOf('/assets/..%2f..%2findex.js')]).toEqual([404, 404]);
  const askForRoles = (code) =>
    page.evaluate(
      async (each) => (await fetch(`/?device=x&code=${each}`, { method: 'POST', body: '{"type":"ping"}' })).text(),
      code,
    );
  expect(await askForRoles('wrong')).toContain('The code is wrong');
  expect(JSON.parse(await askForRoles(url.split('#')[1]))).toEqual({ type: 'status', roles: [] });
  await page.goto(url);
  expect((await playing(server)).id).toBe('Zoë.leftLeg');
});

const CAST = { dancers: { Ana: {}, Ben: {}, 'Marie-Claire': {} }, scenes: { Dawn: [], 'The long storm': [] } };

test.for(['WebSocket', 'POST'])(
  'by %s, a phone picks a role, shows the show, and leaves only on purpose',
  async (transport, context) => {
    const { server, url, page, session } = await phoneAndServer(context, CAST);
    const command = (type, fields) => server.call('POST', `/api/${type}`, fields);
    const style = (property, part) =>
      page.evaluate((args) => getComputedStyle(document.documentElement, args[1])[args[0]], [property, part]);
    if (transport === 'POST')
      await page.addInitScript(() => Object.defineProperty(WebSocket.prototype, 'readyState', { get: () => 3 }));
    await page.goto(url);
    const role = page.getByRole('radio', { name: 'Ana' });
    await role.check();
    const colour = await role.evaluate((element) => getComputedStyle(element).backgroundColor);
    await page.getByRole('button', { name: 'Join' }).click();
    await page.getByText('Playing.').waitFor();
    expect([await page.getByRole('heading').innerText(), await style('backgroundColor')]).toEqual(['Ana', colour]);
    expect((await server.get('/api/status')).missing).toEqual(['Ben', 'Marie-Claire']);
    await until(async () => (await server.get('/api/status')).sensors[0].charge > 0);
    await command('go');
    await page.getByText('The long storm').waitFor();
    await until(async () => (await style('opacity', '::after')) === '0.5');
    await command('countdown', { seconds: 600, text: 'Get ready' });
    await until(async () => (await page.getByRole('timer').innerText()).startsWith('9:'));
    expect(await style('opacity', '::after')).toBe('0');
    await command('countdown', { seconds: 0 });
    await command('flash', { name: 'ana' });
    await until(async () => (await style('animationName', '::after')) === 'flash');

    const { x, y, width, height } = await page.getByRole('slider').boundingBox();
    const leave = page.getByRole('button', { name: 'Leave' });
    const touch = (type, ...shares) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: shares.map((share) => ({ x: x + share * width, y: y + height / 2 })),
      });
    for (const share of [0.05, 0.3, 0.6, 0.9, 0.99]) await page.touchscreen.tap(x + share * width, y + height / 2);
    expect(await leave.isVisible()).toBe(false);
    await until(async () => {
      await touch('touchStart', 0.07);
      for (const share of [0.2, 0.4, 0.6, 0.8, 0.95, 1]) await touch('touchMove', share);
      await touch('touchEnd');
      await leave.click({ delay: 400, timeout: 4000 });
      return page.getByLabel('Your name').isVisible();
    });
    await until(async () => (await server.get('/api/status')).sensors.length === 0);
  },
);

test('a spare and a newcomer are told so, and a closed cast outlasts a crash', async (context) => {
  const { server, start, url, page } = await phoneAndServer(context, CAST);
  await server.call('POST', '/api/closeCast');
  await page.goto(url);
  await page.getByRole('radio', { name: 'Ben' }).check();
  await page.getByRole('button', { name: 'Join' }).click();
  await page.getByText('Waiting.').waitFor();
  await server.call('POST', '/api/closeCast', { on: false });
  await page.getByText('Playing.').waitFor();
  const spare = await joinPhone(page, url, 'ben', undefined, 'Spare.');
  await server.call('POST', '/api/closeCast');
  await joinPhone(page, url, 'Ana', undefined, 'Waiting.');
  server.child.kill('SIGKILL');
  await page.getByText('cannot be reached').waitFor();
  await page.close();
  const again = await start();
  await until(async () =>
    (await spare.getByRole('status', { includeHidden: true }).textContent()).startsWith('Playing.'),
  );
  const { cast, missing } = await until(async () => {
    const status = await again.get('/api/status');
    return status.cast.waiting.length > 0 && status;
  });
  expect([cast.closed, missing]).toEqual([true, ['Ana', 'Marie-Claire']]);
  expect(cast.waiting).toMatchObject([{ dancer: 'Ana', state: 'newcomer' }]);
});

/** A TCP relay to a link's port. While `isCut` is set it loses all data and closes nothing, like Wi-Fi out of range. */
async function relayTo(link) {
  const url = new URL(link);
  const port = Number(url.port);
  const sockets = [];
  const relay = { isCut: false };
  const server = createServer((phone) => {
    const tutti = createConnection(port, '127.0.0.1');
    sockets.push(phone, tutti);
    // A connection that has lost data never recovers.
    let isDead = false;
    for (const [from, to] of [
      [phone, tutti],
      [tutti, phone],
    ])
      from
        .on('error', () => {})
        .on('data', (data) => {
          isDead ||= relay.isCut;
          if (!isDead) to.write(data);
        });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  url.port = server.address().port;
  return Object.assign(relay, { url: url.href });
}

test('when the connection dies without closing, the page says so, and recovers when the network is back', async (context) => {
  const { server, url, page, join } = await phoneAndServer(context);
  const relay = await relayTo(url);
  const socket = page.waitForEvent('websocket');
  await join(relay.url);
  await (await socket).waitForEvent('framesent');
  await page.getByText('Playing.').waitFor();
  relay.isCut = true;
  await page.getByText('cannot be reached').waitFor({ timeout: 15_000 });
  await until(async () => !(await server.get('/api/status')).sensors[0].online);
  relay.isCut = false;
  await page.getByText('Playing.').waitFor();
  expect((await playing(server)).id).toBe('Zoë.leftLeg');
});

test('a gyroscope that reports only zeros is left out until it reports a rotation', async (context) => {
  const { server, url, join, session } = await phoneAndServer(context);
  const rotate = (y) =>
    session.send('Emulation.setSensorOverrideReadings', { type: 'gyroscope', reading: { xyz: { x: 0, y, z: 0 } } });
  await rotate(0);
  await join(url);
  await playing(server);
  const client = await connect(server.url, ['/sensor/*/*']);
  const rate = () => client.of('frame').at(-1).values['/sensor/Zoe.leftLeg/gy'] ?? null;
  await until(() => client.of('frame')[5]);
  expect(rate()).toBeNull();
  await rotate(Math.PI / 2);
  await until(() => Math.abs(rate() - 90) < 1);
  await rotate(0);
  await until(() => rate() !== null && Math.abs(rate()) < 1);
});

test('after motion access is refused on iOS, the page says to quit Safari', async (context) => {
  const { url, page, join } = await phoneAndServer(context);
  await page.addInitScript(() => {
    Object.defineProperty(navigator, 'userAgent', { value: 'iPhone' });
    DeviceMotionEvent.requestPermission = async () => 'denied';
  });
  await join(url);
  expect(await page.getByText('Motion access was refused').innerText()).toContain('Quit Safari');
});

/** Runs in the page: what WebKit does on iOS, by its source. Its five seconds after a tap are a tenth of one here. */
function asIos(version) {
  let [tappedAt, isAuthorised] = [-Infinity, false];
  Object.assign(window, { locks: 0, canUndo: false });
  addEventListener('click', () => (tappedAt = performance.now()), true);
  addEventListener('input', () => (window.canUndo = true));
  new MutationObserver((changes) => {
    if (changes.some(({ removedNodes }) => removedNodes[0]?.nodeName === 'IFRAME')) window.canUndo = false;
  }).observe(document, { childList: true, subtree: true });
  DeviceMotionEvent.requestPermission = () => new Promise((resolve) => setTimeout(resolve, 200, 'granted'));
  navigator.wakeLock.request = async () => {
    isAuthorised ||= performance.now() - tappedAt < 100;
    if (!isAuthorised) throw new DOMException('Permission was denied', 'NotAllowedError');
    const lock = Object.assign(new EventTarget(), {
      release: async () => window.locks-- && lock.dispatchEvent(new Event('release')),
    });
    window.locks++;
    return lock;
  };
  if (version > 15) return;
  delete Navigator.prototype.wakeLock;
  delete AbortSignal.timeout;
  delete Crypto.prototype.randomUUID;
  window.WebSocket = new Proxy(WebSocket, {
    construct() {
      throw new DOMException('The operation is insecure.', 'SecurityError');
    },
  });
}

test('on iOS the screen is kept on after a slow dialog and a reload, with no typing left to undo', async (context) => {
  const { url, page, join } = await phoneAndServer(context);
  const state = () =>
    page.evaluate(() => [window.locks, window.canUndo, document.querySelector('[role=alert]').textContent]);
  await page.addInitScript(asIos, 17);
  await join(url);
  await page.getByText('Playing.').waitFor();
  expect(await state()).toEqual([1, false, '']);

  await page.reload();
  await page.getByText('Playing.').waitFor();
  expect(await state()).toEqual([0, false, expect.stringContaining('Tap anywhere')]);
  await page.getByRole('heading').click();
  expect(await state()).toEqual([1, false, '']);
});

test('on iOS 15 it plays, and says that the screen may lock', async (context) => {
  const { server, url, page, join } = await phoneAndServer(context);
  await page.addInitScript(asIos, 15);
  await join(url);
  expect((await playing(server)).id).toBe('Zoë.leftLeg');
  expect(await page.getByRole('alert').innerText()).toContain('Auto-Lock');
});
