import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, onTestFinished, test } from 'vitest';
import { openPage } from '../support/browser.js';
import { openDashboard, userOf } from '../support/dashboard.js';
import { gesture, samplesOf, tableOf } from '../support/movement.js';
import { oscMessage } from '../support/osc.js';
import { wax9Packet } from '../support/packets.js';
import { fakeMidiDriver, freeUdpPort, plugPty, startTutti, udpTo, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const SCHEMA = JSON.parse(readFileSync(new URL('../../config/schema.json', import.meta.url), 'utf8'));
const LONG_MS = 900_000;
const synth = { type: 'midi', port: false };

function every(ms, act) {
  const timer = setInterval(act, ms);
  onTestFinished(() => clearInterval(timer));
}

test(
  'every view and dialog passes axe, is reached by keyboard, and fits a tablet and a phone',
  async (context) => {
    const when = { from: '/dancer/{dancer}/level', above: 0.1 };
    const curve = [
      [0, 0],
      [1, 1],
    ];
    const mappings = [{ from: '/dancer/*/level', curve, when, to: { output: 'synth', note: ['C4', 'G4'] } }];
    const sources = { demo: { type: 'simulate', dancers: 2 } };
    const { page, files } = await openDashboard(
      context,
      {
        version: 1,
        sources,
        outputs: { synth },
        scenes: { one: [...mappings, { instrument: 'piano', output: 'synth' }] },
      },
      'stage',
    );
    files.write('take-1.csv', tableOf(samplesOf({ ana: gesture(1) }, 3)));
    await page.setViewportSize({ width: 768, height: 1024 });
    await page.evaluate(AXE);
    async function audit(what) {
      const { violations } = await page.evaluate(() => window.axe.run());
      expect([what, violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)]).toEqual([what, []]);
      for (const width of [390, 768]) {
        await page.setViewportSize({ width, height: 1024 });
        const tooWide = () =>
          page
            .locator('html, main, .form, .instrument, dialog > .contents')
            .evaluateAll((all) =>
              all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.tagName + each.className),
            );
        // A chart takes its new size a frame later.
        await until(async () => expect([what, width, await tooWide()]).toEqual([what, width, []]) ?? true);
      }
    }
    const tour = {
      Stage: ['.figures li', /^Show show/],
      Timing: ['.matrix', 'Add chart'],
      Sensors: ['.list', 'Add sensors', 'Edit demo'],
      Music: [
        '.scope',
        'Add instrument',
        'Add scene',
        'Edit the scene one',
        'More for Piano',
        /^Add a note/,
        'Add a backing track',
      ],
      Styles: ['main h2'],
      Outputs: ['.latest', 'Add output'],
      Takes: ['.lanes'],
    };
    for (const [view, [sign, ...dialogs]] of Object.entries(tour)) {
      await page.getByRole('navigation').getByRole('link', { name: view }).press('Enter');
      await page.locator(sign).first().waitFor();
      await audit(view);
      for (const name of dialogs) {
        const button = page.getByRole('button', { name, exact: true });
        await button.press('Enter');
        await page.getByRole('dialog').getByRole('button', { name: 'Hold', exact: true }).waitFor();
        await audit(name);
        await page.keyboard.press('Escape');
        await page.getByRole('dialog').waitFor({ state: 'detached' });
        expect([name, await button.evaluate((each) => each === document.activeElement)]).toEqual([name, true]);
      }
    }
  },
  LONG_MS,
);

test(
  'a mapping is edited in its form, which has every key, and the comments stay',
  async (context) => {
    const text = `{
  "version": 1,
  "sources": { "demo": { "type": "simulate", "dancers": 1 } },
  "outputs": { "synth": { "type": "midi", "port": false } },
  "mappings": [
    // Mine.
    { "from": "/dancer/*/level", /* keep */ "to": { "output": "synth", "cc": 74 } }
  ]
}`;
    const { page, server } = await openDashboard(context, text, 'music');
    const { press, type, pick, closed } = userOf(page);
    const plays = (expected, find = (config) => config.mappings[0]) =>
      until(async () => expect(find(await server.get('/api/config'))).toMatchObject(expected) ?? true);
    async function add(part, key) {
      await page.getByLabel(`More for ${part}`, { exact: true }).click();
      await page.getByRole('button', { name: `+ ${key}`, exact: true }).click();
    }
    await page.getByRole('button', { name: "Each dancer's level → Synth, controller 74" }).waitFor();
    const shown = await page.locator('[data-key]').evaluateAll((all) => all.map(({ dataset }) => dataset.key));
    expect(Object.keys(SCHEMA.definitions.mapping.properties).filter((key) => !shown.includes(key))).toEqual(['to']);

    await type('Controller', 300);
    await page.getByText(/Controller: .*119/).waitFor();
    await type('Controller', 7);
    await plays({ to: { cc: 7 } });
    await pick('What it sends', 'A melody that follows it');
    await pick('Scale', 'dorian');
    await pick('Root', 'D');
    await plays({ scale: 'D dorian', on: 'change', to: { note: true } });

    await add('Shaping', 'Curve');
    await pick('Kind of Curve', 'drawn');
    const { width, height } = await page.locator('.pad').boundingBox();
    await page.locator('.pad').click({ position: { x: width / 4, y: height / 5 } });
    await page.getByRole('button', { name: /^Point 2: 25%/ }).press('ArrowUp');
    await plays({
      curve: [
        [0, 0],
        [0.25, expect.closeTo(0.82, 1)],
        [0.5, 0.5],
        [1, 1],
      ],
    });

    await add('Trigger', 'Only while');
    await press(/^Movement: The ensemble's level/);
    await pick('Whose', 'That dancer');
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /^Presence|^Stillness/ })
      .click();
    await plays({ when: { from: '/dancer/*/still', above: 0.2 } });
    const scope = page.getByRole('group', { name: "Only while: that dancer's stillness" });
    await until(async () => await scope.locator('path').getAttribute('d'));
    await scope.getByRole('slider', { name: 'Above' }).press('PageUp');
    await plays({ when: { above: expect.toSatisfy((above) => above > 0.2) } });

    await pick('What it sends', 'Notes');
    await pick('Kind of Note', 'a chord');
    await pick('Chord', 'major seventh');
    await plays({ to: { note: ['C4', 'E4', 'G4', 'B4'] } });

    for (const name of ['finale', '1']) {
      await press('Add scene');
      await type('Name', name);
      await closed();
    }
    await pick('In the scene', '1');
    await page.getByRole('button', { name: 'Edit the scene 1' }).waitFor();
    await press('Duplicate');
    await press('Move 1 earlier');
    await press('View finale');
    await press('Edit the scene finale');
    await type('Name', 'end');
    await until(async () => `${(await server.get('/api/status')).scenes}` === '1,end');
    expect((await server.get('/api/config/text')).text.match(/Mine|keep/g)).toEqual(['Mine', 'keep', 'Mine', 'keep']);
  },
  LONG_MS,
);

test(
  'an unknown board is added, described by its live arguments, and calibrated through six sides',
  async (context) => {
    const port = await freeUdpPort();
    // A pseudo-terminal is no serial port by its name, so the dashboard may add it only if the file has named it.
    const sources = { old: { type: 'serial', path: 'port' } };
    const { page, server, files } = await openDashboard(context, { version: 1, sources }, 'sensors');
    const { press, type, pick, closed } = userOf(page);
    await press('Remove old');
    await page.getByText('Add phones, a device').waitFor();
    await press('Add sensors');
    await press('Wi-Fi board or OSC app');
    await type('Port', port);
    await page.getByText(`This opens port ${port} to the network`).waitFor();
    await type('Network address', '127.0.0.1');
    await page.getByText('This opens port').waitFor({ state: 'detached' });
    await press('Add');
    await closed();

    const send = udpTo(port);
    let gravity = [0, 0, 1];
    every(10, () => send(oscMessage('/rig/7/imu', 'ifff', 42, ...gravity.map((g) => 1.1 * g + 0.05))));
    await press('Describe /rig/7/imu');
    await page.getByText('4: 1.15').waitFor();
    for (const [i, meaning] of ['_', 'ax', 'ay', 'az'].entries()) await pick(`Argument ${i + 1}`, meaning);
    await pick('Unit of acceleration', 'g');
    await press('Use it');
    await closed();
    await press('7');
    await press('Calibrate');
    const sides = {
      'Face up': [0, 0, 1],
      'Top down': [0, -1, 0],
      'Face down': [0, 0, -1],
      'Top up': [0, 1, 0],
      'Right edge up': [1, 0, 0],
      'Left edge up': [-1, 0, 0],
    };
    for (const [name, side] of Object.entries(sides)) {
      gravity = side;
      await page.getByText(`✓ ${name}`).waitFor();
    }
    await press('Use this calibration');
    await closed();
    const near = (value) => Array(3).fill(expect.closeTo(value, 2));
    expect((await server.get('/api/config')).calibration).toEqual({ 7: { offset: near(0.05), slope: near(1 / 1.1) } });

    const device = await plugPty(context, files.path('port'));
    await press('Add sensors');
    await press('Serial, USB or Bluetooth');
    await press('A port that is not listed');
    await type('Port', '../elsewhere');
    await press('Add');
    await page.getByText("is outside the show's folder").waitFor();
    await type('Port', 'port');
    await press('Add');
    await closed();
    await page.getByText('serial · running').waitFor();
    let number = 0;
    every(20, () => number < 100 && device.write(wax9Packet({ number: number++ })));
    await page.getByText('wax9 · running').waitFor();
  },
  LONG_MS,
);

test(
  'a take is scrubbed, looped by a drag, and its report has the colours of the page',
  async (context) => {
    const { page, server, files } = await openDashboard(context, { version: 1 }, 'takes');
    const { press, view } = userOf(page);
    await page.getByText('No takes yet').waitFor();
    files.write('monday.csv', tableOf(samplesOf({ Zoë: gesture(1), Ben: gesture(2) }, 40, 50)));
    const playback = async () => (await server.get('/api/status')).sources[0]?.playback ?? {};
    await page.getByRole('slider', { name: 'Place in the take' }).waitFor();
    const { x, y, width } = await page.locator('.lanes').boundingBox();
    await page.mouse.click(x + 0.75 * width, y + 20);
    await until(async () => (await playback()).position >= 29.9);
    await page.mouse.move(x + width / 4, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + 20, { steps: 4 });
    await page.mouse.up();
    await press('Loop this span');
    expect(await until(async () => (await playback()).span)).toEqual([10, 20].map((time) => expect.closeTo(time, 0)));

    const downloading = page.waitForEvent('download');
    await press('Rehearsal report');
    const download = await downloading;
    expect(download.suggestedFilename()).toBe('monday-report.html');
    await download.saveAs(files.path('report.html'));
    const report = await openPage(context, `file://${files.path('report.html')}`);
    const coloursOf = (names) =>
      names.evaluateAll((all) =>
        all.slice(0, 2).map((each) => `${each.textContent} ${each.firstChild.style.background}`),
      );
    const colours = await coloursOf(report.locator('.name'));
    expect(await coloursOf(page.locator('.lane .name'))).toEqual(colours);

    // The Stage has never been shown, and its chart still has the history.
    await until(async () => (await server.get('/api/status')).time > 8);
    await press('Pause');
    await view('Stage');
    expect(await coloursOf(page.locator('.figures .name'))).toEqual(colours);
    const drawn = () =>
      page.locator('.plot canvas').evaluate((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0.7 * canvas.width, 0, 0.1 * canvas.width, canvas.height);
        return data.some((red, i) => i % 4 === 0 && Math.max(red, data[i + 1], data[i + 2]) > 195);
      });
    expect(await drawn()).toBe(true);
  },
  LONG_MS,
);

test(
  'a MIDI port is picked as it is plugged in, a fader by moving it, and its control is swept',
  async (context) => {
    const files = scratch();
    const midi = fakeMidiDriver(files, []);
    // The process that lists devices must meet the same stand-in.
    const env = { ...midi.options.env, NODE_OPTIONS: `--require ${midi.options.preload}` };
    const mappings = [{ from: '/sensor/sim1.leftArm/online', to: { output: 'synth', channel: 3, note: 50 } }];
    const config = { version: 1, outputs: { synth: { ...synth, programs: { 3: 12 } } }, mappings };
    const server = await startTutti([files.write('show.json', config), '--simulate'], { env });
    const page = await openPage(context, `${server.url}/#outputs`);
    const { press, view, pick, closed } = userOf(page);
    await press('Add output');
    // It has no preset, and is there because the schema has it.
    await page.getByRole('button', { name: 'STOMP' }).waitFor();
    await page.getByText('No device is found').waitFor();
    midi.setPorts(['Waldorf Blofeld 20:0']);
    await press('Waldorf Blofeld 20:0');
    await press('Add');
    await closed();
    await page.getByText('MIDI to Waldorf Blofeld 20:0').waitFor();
    // What played in the page goes there now, with its sound.
    for (const sent of [
      [0xc2, 11],
      [0x92, 50, 96],
    ])
      await until(() => midi.bytes().map(String).includes(String(sent)));
    await press('Send a test to MIDI');
    await until(() => midi.bytes().some(([status, note]) => status === 0x80 && note === 60));

    await view('Music');
    await press('Add mapping');
    await pick('Whose', 'Faders and pedals');
    await page.getByText('Move a fader').waitFor();
    await server.call('POST', '/api/input', { name: 'fader', value: 0.5 });
    await page.getByRole('button', { name: /^Input fader → MIDI, controller 74/ }).waitFor();
    await press('Sweep this control alone');
    await until(() => midi.bytes().some(([, control, value]) => control === 74 && value === 127));
    expect((await server.get('/api/config')).outputs.MIDI).toMatchObject({ port: 'Waldorf Blofeld' });
  },
  LONG_MS,
);
