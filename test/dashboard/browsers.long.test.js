import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { firefox, webkit } from '../support/other-browsers.js';
import { freeTcpPort, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

function userOf({ run, perform }) {
  const middleOf = (text) => {
    const all = [
      ...document.querySelectorAll(document.querySelector('dialog') ? 'dialog :is(button, input)' : 'a, button, input'),
    ];
    const found = all.find(
      (each) => !each.disabled && (each.textContent.trim().startsWith(text) || each.name === text),
    );
    const { x, y, width, height } = found?.getBoundingClientRect() ?? {};
    return found && { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
  };
  return {
    async press(text) {
      const at = await until(() => run(`(${middleOf})(${JSON.stringify(text)})`));
      const actions = [
        { type: 'pointerMove', ...at },
        { type: 'pointerDown', button: 0 },
        { type: 'pointerUp', button: 0 },
      ];
      await perform([{ type: 'pointer', id: 'mouse', actions }]);
    },
    type: (text) =>
      perform([
        {
          type: 'key',
          id: 'keys',
          actions: [...text].flatMap((value) => ['keyDown', 'keyUp'].map((type) => ({ type, value }))),
        },
      ]),
    sees: (text) => until(async () => expect(await run('document.body.innerText')).toContain(text) ?? true),
  };
}

test.for(Object.entries({ firefox, webkit }))(
  'in %s, the dashboard builds and saves a show, and the phone page joins',
  { timeout: 300_000 },
  async ([, open], context) => {
    const files = scratch();
    const sources = {
      demo: { type: 'simulate', dancers: 2 },
      phones: { type: 'phones', host: '127.0.0.1', port: await freeTcpPort() },
    };
    const server = await startTutti([files.write('show.json', { version: 1, sources })]);
    const browser = await open(context);
    const { press, type, sees } = userOf(browser);
    await browser.goto(server.url);
    await browser.run(`addEventListener('error', ({ message }) => { window.failure = message; })`);
    await sees('sim2');
    for (const [view, sign] of Object.entries({
      Timing: 'Who is ahead',
      Sensors: 'Join a phone',
      Takes: 'No takes yet',
    })) {
      await press(view);
      await sees(sign);
    }
    await press('Music');
    await browser.run(`addEventListener('click', () => { window.probe = new AudioContext(); }, { once: true })`);
    await press('Add instrument');
    await press('Piano');
    await sees('Density');
    await press('Outputs');
    await sees('Channel 1: note');
    await press('Show');
    await press('Save under a new name');
    await sees('Save the show');
    await type('tour');
    await press('Save');
    await until(() => existsSync(files.path('tour.json')));
    // Without an audio device, a browser may run no audio at all. The page must then say that nothing is heard.
    await sees((await browser.run('window.probe.currentTime > 0')) ? 'Turn sound off' : 'No page is playing the sound');
    expect(await browser.run('window.failure')).toBeNull();

    await browser.goto((await server.get('/api/phones'))[0].url);
    await press('dancer');
    await type('ana');
    await press('Join');
    // Neither browser can emulate a sensor, so the events are made here.
    const reading = {
      accelerationIncludingGravity: { x: 0, y: 0, z: 9.8 },
      rotationRate: { alpha: 0, beta: 0, gamma: 0 },
    };
    await browser.run(
      `setInterval(() => dispatchEvent(Object.assign(new Event('devicemotion'), ${JSON.stringify(reading)})), 20)`,
    );
    await until(async () =>
      (await server.get('/api/status')).sensors.some(({ id, online }) => id === 'ana.body' && online),
    );
    await sees('Playing.');
  },
);
