// The client in Chromium, on pages from other origins.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openPage } from '../support/browser.js';
import { ROOT } from '../support/needs.js';
import { startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

/** Serves a page from another port on loopback, with Tutti's usual address replaced by that of the test's server. */
async function serve(html, { url }) {
  const site = createServer((_, response) =>
    response.setHeader('content-type', 'text/html').end(html.replaceAll('http://127.0.0.1:8440', url)),
  );
  await once(site.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => site.close().closeAllConnections());
  return `http://127.0.0.1:${site.address().port}`;
}

test("the manual's first lines get frames and hits, in a page and in a worker", async (context) => {
  const server = await startTutti([]);
  const [, lines] = read('docs/your-own-dashboard.md').match(/```js\n(.*?)```/s);
  const script = `${lines}
    function draw(values) { postMessage(Object.keys(values).at(-1)); }
    function flash(path) { postMessage(path.split('/').at(-1)); }`;
  const html = `<script type="module">${script}</script><script>
    window.heard = { page: new Set(), worker: new Set() };
    onmessage = ({ data }) => heard.page.add(data);
    const source = new Blob([document.scripts[0].text], { type: 'text/javascript' });
    new Worker(URL.createObjectURL(source), { type: 'module' }).onmessage = ({ data }) => heard.worker.add(data);
  </script>`;
  const page = await openPage(context, await serve(html, server));
  const both = expect.arrayContaining(['/dancer/sim5/level', 'hit']);
  await expect
    .poll(() => page.evaluate(() => Object.values(heard).map((set) => [...set])), { timeout: 60_000 })
    .toEqual([both, both]);
});

test('the projector draws a light for each dancer, and rings for hits', async (context) => {
  const server = await startTutti([]);
  const page = await openPage(context, undefined, { viewport: { width: 480, height: 270 } });
  await page.addInitScript(() => {
    const { arc, createRadialGradient } = CanvasRenderingContext2D.prototype;
    window.drawn = { rings: 0, glows: [] };
    Object.assign(CanvasRenderingContext2D.prototype, {
      arc(...args) {
        drawn.rings++;
        return arc.apply(this, args);
      },
      createRadialGradient(...args) {
        drawn.glows = [...drawn.glows.slice(-9), args];
        return createRadialGradient.apply(this, args);
      },
    });
  });
  await page.goto(await serve(read('examples/projector.html'), server));
  // The simulation opens with solos, so one light grows while the others rest.
  await page.waitForFunction(() => drawn.rings > 0 && Math.max(...drawn.glows.map((args) => args[5])) > 0.3);
  const brightnessOfLights = await page.evaluate(() => {
    const pen = document.querySelector('canvas').getContext('2d');
    return drawn.glows.slice(-5).map(([x, y]) => {
      const point = pen.getTransform().transformPoint({ x, y });
      return Math.max(...pen.getImageData(point.x, point.y, 1, 1).data.slice(0, 3));
    });
  });
  expect(brightnessOfLights.map((brightness) => brightness > 100)).toEqual(Array(5).fill(true));
  expect(await page.getByRole('status').textContent()).toBe('');
  server.child.kill();
  await page.getByText('Waiting for Tutti').waitFor();
});

test('a page needs the token to change the show, and a sandboxed one is refused until it is allowed', async (context) => {
  const show = { version: 1, scenes: { one: [], two: [] } };
  const server = await startTutti([scratch().write('show.json', show), '--token', 'secret']);
  const html = `<script type="module">
    import { connect } from 'http://127.0.0.1:8440/client.js';
    const attempt = (token) => connect('http://127.0.0.1:8440', { token }).commands.scene({ name: 'two' });
    document.body.append(await attempt().catch(({ status }) => status), ' then ', await attempt('secret') ?? 'done');
  </script>`;
  const site = await serve(html, server);
  const page = await openPage(context, site);
  await page.getByText('401 then done').waitFor();
  expect((await server.get('/api/status')).scene).toBe('two');

  const framed = await serve(`<iframe sandbox="allow-scripts" src="${site}"></iframe>`, server);
  await page.goto(framed);
  await until(() => server.stderr.includes('--allow-origin null'));
  await page.goto(server.url);
  await page.getByText('--allow-origin null').waitFor();
  await server.call('PUT', '/api/config', { ...show, origins: ['null'] });
  await page.getByText('--allow-origin null').waitFor({ state: 'detached' });
  await page.goto(framed);
  await page.frameLocator('iframe').getByText('401 then done').waitFor();
});

test("Tutti's own dashboard polls nothing, and has its charts from the history", async (context) => {
  const server = await startTutti([scratch().write('show.json', { version: 1 }), '--simulate']);
  await until(async () => (await server.get('/api/status')).time > 2);
  const page = await openPage(context);
  const [requests, messages] = [[], []];
  page.on('request', (request) => requests.push(new URL(request.url()).pathname));
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => messages.push(JSON.parse(payload))));
  await page.goto(`${server.url}/#takes`);
  await page.getByText('No takes yet').waitFor();
  for (const view of ['takes', 'sensors', 'outputs']) {
    await page.goto(`${server.url}/#${view}`);
    messages.push({ type: 'view' });
    await until(
      () =>
        messages.slice(messages.findLastIndex(({ type }) => type === 'view')).filter(({ type }) => type === 'status')
          .length > 4,
    );
  }
  expect(requests.filter((path) => path.startsWith('/api/') && path !== '/api/config/text')).toEqual([]);
  expect(messages.find(({ type }) => type === 'history').values['/dancer/sim1/level'].length).toBeGreaterThan(15);
  expect(messages.map(({ url }) => url)).toContain('/api/takes');
});
