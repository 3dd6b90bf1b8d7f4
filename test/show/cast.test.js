// The cast of a real show on a fake clock. Its network sources run on this thread, and open no port.
import { expect, onTestFinished, test, vi } from 'vitest';
import { SILENT } from '../../src/base/problem.ts';
import { WebPort } from '../../src/ingest/sources/network/web-port.ts';
import { runCastCommand } from '../../src/show/cast/commands.ts';
import { castStatusOf } from '../../src/show/cast/report.ts';
import { Show } from '../../src/show/show.ts';
import { configOf } from '../support/movement.js';

const SOURCES = { phones: { type: 'phones' }, http: { type: 'http' } };
const STEP_MS = 20;
const level = (from) => ({ from, to: { output: 'web', address: '/x' } });

function castOf(written) {
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const configWith = (more) =>
    configOf({ sources: SOURCES, outputs: { web: { type: 'ws' }, synth: { type: 'midi', port: false } }, ...more });
  const show = new Show(configWith(written), SILENT);
  const restartSource = (name) => {
    show.cast.forgetSource(name);
    show.sources.set(name, new WebPort(name, show.config.sources[name], show.hostFor(name)));
  };
  for (const name of Object.keys(SOURCES)) restartSource(name);
  show.isRunning = true;
  const hits = [];
  show.listeners.add({ event: ({ path }) => path.endsWith('/hit') && hits.push(path) });
  const devices = [];
  const wait = (seconds) => {
    for (let ms = 0; ms < 1000 * seconds; ms += STEP_MS) {
      vi.advanceTimersByTime(STEP_MS);
      const time = performance.now() / 1000;
      for (const { isOn, isDancing, source, sensor, device, ax } of devices) {
        const sample = { sensor, device, time, ax, ay: isDancing ? Math.sin(9 * time) : 0, az: 1 };
        if (isOn) show.sources.get(source).receiveText(JSON.stringify(sample), '127.0.0.1');
      }
      show.phones.update();
    }
  };
  /** A device that sends until `isOn` is cleared. Its `ax` tells its samples from the others'. */
  const join = (sensor, options) => {
    const n = devices.length + 1;
    const replies = () => show.sources.get(each.source).replies;
    const each = { sensor, device: `token${n}`, source: 'phones', ax: n / 10, isOn: true, ...options };
    each.told = () => replies().statusOf(each);
    each.ask = (request) => replies().handle(each, JSON.stringify(request));
    each.leave = () => {
      each.isOn = false;
      each.ask({ type: 'leave' });
    };
    devices.push(each);
    wait(0.2);
    return each;
  };
  return {
    show,
    hits,
    wait,
    join,
    restartSource,
    reconfigure: (more) => show.reconfigure(configWith(more)),
    run: (type, fields) => {
      runCastCommand(show, { type, ...fields });
      wait(0.2);
    },
    status: () => castStatusOf(show),
    waiting: () => castStatusOf(show).cast.waiting.map(({ dancer, state }) => `${dancer} ${state}`),
    places: () => show.engine.layout.sensors.map(({ dancer, limb }) => `${dancer} ${limb}`).sort(),
    /** The device whose samples are being played at a path. */
    playerOf: (path) => {
      const value = show.engine.latest[show.engine.layout.find(`${path}/ax`).slot];
      return devices.find(({ ax }) => Math.abs(ax - value) < 0.01);
    },
  };
}

test('the roles are the dancers that the config names, and are missing until a sensor of theirs is online', () => {
  const { join, wait, status } = castOf({
    dancers: { Zoë: {}, Ana: { leftArm: 7 } },
    mappings: [level('/dancer/Zoe/level'), level('/dancer/*/level'), level('/pair/Ben/Cy/lag'), level('/dancer/**')],
    scenes: { late: [{ ...level('/dancer/*/level'), when: { from: '/dancer/Dee/level', above: 0.5 } }] },
  });
  expect(status().missing).toEqual(['Zoë', 'Ana', 'Ben', 'Cy', 'Dee']);
  const ben = join('Ben.body');
  join('7', { source: 'http' });
  join('guest.body');
  expect(status().missing).toEqual(['Zoë', 'Cy', 'Dee']);
  ben.isOn = false;
  wait(1.1);
  expect(status().missing).toEqual(['Zoë', 'Ben', 'Cy', 'Dee']);
});

test("an instrument's dancers are roles, and so are those of its signals", () => {
  const volume = { from: '/dancer/Cy/level' };
  const { join, status, places } = castOf({
    mappings: [
      { instrument: 'piano', output: 'synth', dancers: ['Zoë', 'cy'], volume },
      { instrument: 'drums', output: 'synth' },
      { ...level('/dancer/*/level'), dancers: ['zoë', 'Dee'] },
    ],
  });
  expect(status().missing).toEqual(['Zoë', 'Cy', 'Dee']);
  join('zoe.body');
  expect([places(), status().missing]).toEqual([['Zoë body'], ['Cy', 'Dee']]);
});

test('a typed name matches a role or another dancer whatever its case, and keeps accents that a path has dropped', () => {
  const { join, places, status } = castOf({
    dancers: { Ana: {}, Анна: {} },
    mappings: [level('/dancer/Zoe/level')],
  });
  for (const id of ['ana.body', 'АННА.body', 'Zoë.body', 'zoe.leftArm', 'Guest.body', 'GUEST.leftArm', 'guest.body'])
    join(id);
  join('ANA.leftLeg', { source: 'http' });
  expect(places()).toEqual([
    'Ana body',
    'Ana leftLeg',
    'Guest body',
    'Guest leftArm',
    'Guest-2 body',
    'Zoë body',
    'Zoë leftArm',
    'Анна body',
  ]);
  expect(status().missing).toEqual([]);
});

test('two roles that differ only in case stay apart', () => {
  const { join, places } = castOf({ dancers: { ana: {}, Ana: {} } });
  for (const id of ['Ana.body', 'ana.body']) join(id);
  expect(places()).toEqual(['Ana body', 'ana body']);
});

test("an understudy who picks a role plays as the sensor that the config places there, whatever that sensor's source", () => {
  const { join, wait, places, playerOf, waiting } = castOf({
    dancers: { Ana: { body: 'Maria.body' }, Ben: { leftArm: 7 } },
  });
  const understudy = join('Ana.body');
  const board = join('7', { source: 'http' });
  const phone = join('Ben.leftArm');
  expect([playerOf('/sensor/Maria.body'), playerOf('/sensor/7'), waiting()]).toEqual([
    understudy,
    board,
    ['Ben spare'],
  ]);
  board.isOn = false;
  wait(1.6);
  expect([places(), playerOf('/sensor/7')]).toEqual([['Ana body', 'Ben leftArm'], phone]);
});

test('a spare knows that it is one, takes over within two seconds with no false hit, and keeps the role', () => {
  const { join, wait, places, playerOf, waiting, hits } = castOf({ dancers: { Ben: {} } });
  const first = join('Ben.body');
  const spare = join('ben.body', { ax: 3 });
  wait(2);
  expect([places(), waiting(), playerOf('/sensor/Ben.body')]).toEqual([['Ben body'], ['Ben spare'], first]);
  expect([first.told().state, spare.told().state]).toEqual(['playing', 'spare']);
  first.isOn = false;
  wait(1.5);
  expect([playerOf('/sensor/Ben.body'), spare.told().state, first.told().state]).toEqual([spare, 'playing', 'unheard']);
  first.isOn = true;
  wait(3);
  expect([places(), playerOf('/sensor/Ben.body'), first.told().state]).toEqual([['Ben body'], spare, 'spare']);
  expect(hits).toEqual([]);
});

test('after a gap in the Wi-Fi, the phone that is danced with takes its role back from a spare that lies still', () => {
  const { join, wait, playerOf } = castOf({ dancers: { Ben: {} } });
  const worn = join('Ben.body', { isDancing: true });
  const spare = join('Ben.body');
  worn.isOn = false;
  wait(2);
  expect(playerOf('/sensor/Ben.body')).toBe(spare);
  worn.isOn = true;
  wait(0.5);
  expect(playerOf('/sensor/Ben.body')).toBe(worn);
  // A spare that is carried about never takes the role from a dancer who holds still.
  [worn.isDancing, spare.isDancing] = [false, true];
  wait(5);
  expect(playerOf('/sensor/Ben.body')).toBe(worn);
});

test('after a gap that silences both phones, the role stays where it was, although the spare is back first', () => {
  const { join, wait, playerOf } = castOf({ dancers: { Ben: {} } });
  const [first, spare] = [join('Ben.body'), join('Ben.body')];
  first.isOn = spare.isOn = false;
  wait(4);
  spare.isOn = true;
  wait(0.3);
  first.isOn = true;
  wait(2);
  expect(playerOf('/sensor/Ben.body')).toBe(first);
});

test('the operator can make a spare play, and a phone that leaves hands over at once', () => {
  const { join, wait, run, playerOf, status } = castOf({ dancers: { Ben: {} } });
  const [first, spare] = [join('Ben.body'), join('Ben.body')];
  run('admit', { name: status().cast.waiting[0].id });
  expect([playerOf('/sensor/Ben.body'), first.told().state]).toEqual([spare, 'spare']);
  spare.leave();
  wait(0.2);
  expect([playerOf('/sensor/Ben.body'), status().cast.waiting]).toEqual([first, []]);
});

test('a phone that leaves on purpose is gone at once, and may join again under any name', () => {
  const { join, wait, places } = castOf({});
  const phone = join('anna.body');
  phone.leave();
  wait(0.1);
  expect(places()).toEqual([]);
  join('Anna.body', { device: phone.device }).leave();
  join('anna.body', { device: phone.device });
  expect(places()).toEqual(['anna body']);
});

test('a silent dancer who is dismissed may come back, and a stranger stays out under any name until admitted', () => {
  const { join, wait, run, places, waiting } = castOf({ dancers: { Cy: {} } });
  const [arm, leg, stranger] = [join('Ana.leftArm'), join('Ana.leftLeg'), join('Eve.body')];
  arm.isOn = leg.isOn = false;
  wait(2);
  for (const name of ['ana', 'Eve.body', 'Cy']) run('dismiss', { name });
  expect([places(), waiting()]).toEqual([[], ['Eve dismissed']]);
  expect(stranger.told()).toEqual({ type: 'status', state: 'dismissed', isFlashing: false });
  stranger.leave();
  wait(5);
  join('Cy.body', { device: stranger.device });
  arm.isOn = true;
  run('admit');
  expect([places(), waiting()]).toEqual([['Ana leftArm'], ['Cy dismissed']]);
  run('admit', { name: 'Cy' });
  expect(places()).toEqual(['Ana leftArm', 'Cy body']);
  expect(() => run('dismiss', { name: 'Anna' })).toThrow(/no dancer or sensor "Anna".*Ana/);
});

test('a dismissed board stays out for as long as it sends, and dismissing a dancer dismisses the spare too', () => {
  const { join, wait, run, places, waiting } = castOf({ dancers: { Ben: {} } });
  const board = join('9', { source: 'http' });
  for (let i = 0; i < 2; i++) join('Ben.body');
  for (const name of ['9', 'Ben']) run('dismiss', { name });
  wait(5);
  expect([places(), waiting().sort()]).toEqual([[], ['9 dismissed', 'Ben dismissed', 'Ben dismissed']]);
  board.isOn = false;
  wait(4);
  board.isOn = true;
  wait(0.2);
  expect(places()).toEqual(['9 body']);
});

test('a closed cast keeps its members through a restart of their source, and newcomers wait to be let in', () => {
  const { join, wait, run, places, waiting, restartSource, playerOf } = castOf({ dancers: { Ana: {}, Ben: {} } });
  const [ana, spare] = [join('Ana.body'), join('Ana.body')];
  run('closeCast', { on: true });
  const ben = join('Ben.body');
  join('Ana.body');
  join('board', { source: 'http' });
  restartSource('phones');
  wait(0.5);
  expect(waiting().sort()).toEqual(['Ana newcomer', 'Ana spare', 'Ben newcomer', 'board newcomer']);
  expect([places(), ben.told().state]).toEqual([['Ana body'], 'newcomer']);
  ana.isOn = false;
  run('admit', { name: 'ben' });
  wait(1.5);
  expect([places(), playerOf('/sensor/Ana.body')]).toEqual([['Ana body', 'Ben body'], spare]);
  run('closeCast', { on: false });
  expect([places(), waiting()]).toEqual([['Ana body', 'Ben body', 'board body'], ['Ana spare']]);
});

test('senders that give no token are told apart by their ids, although they share an address', () => {
  const { join, run, places, waiting } = castOf({});
  for (const id of ['Ana.body', 'Eve.body']) join(id, { device: undefined });
  run('dismiss', { name: 'Eve' });
  join('Ben.body', { device: undefined });
  run('closeCast', { on: true });
  join('Cy.body', { device: undefined });
  expect([places(), waiting()]).toEqual([
    ['Ana body', 'Ben body'],
    ['Eve dismissed', 'Cy newcomer'],
  ]);
});

test('an edit that adds a role gathers its phones, and one that removes it lets its spare play', () => {
  const { join, wait, places, waiting, reconfigure } = castOf({});
  for (let i = 0; i < 2; i++) join('ben.body');
  expect(places()).toEqual(['ben body', 'ben-2 body']);
  reconfigure({ dancers: { Ben: {} } });
  wait(0.3);
  expect([places(), waiting()]).toEqual([['Ben body'], ['Ben spare']]);
  reconfigure({});
  wait(0.3);
  expect([places(), waiting()]).toEqual([['Ben body', 'Ben-2 body'], []]);
});

test('a phone is told the roles before it joins, and afterwards only what concerns it', () => {
  const { show, join, wait, run, status } = castOf({
    dancers: { Ana: { leftLeg: 7 }, Ben: {} },
    scenes: { dawn: [] },
  });
  const [ben, spare, guest] = [join('ben.leftArm'), join('Ben.leftArm'), join('Guest.body')];
  const { roles } = show.sources.get('phones').replies.statusOf({ device: 'new' });
  expect(roles).toEqual([
    { name: 'Ana', limb: 'leftLeg', isTaken: false, colour: expect.stringMatching(/^#/) },
    { name: 'Ben', limb: 'leftArm', isTaken: true, colour: expect.not.stringMatching(roles[0].colour) },
  ]);
  const plain = {
    type: 'status',
    state: 'playing',
    dancer: 'Ben',
    colour: roles[1].colour,
    scene: 'dawn',
    isFlashing: false,
  };
  expect(ben.told()).toEqual(plain);
  run('flash', { name: status().cast.waiting[0].id });
  run('countdown', { seconds: 3, text: 'Get ready', name: 'Guest' });
  expect([ben.told(), spare.told().isFlashing]).toEqual([plain, true]);
  expect(guest.told().countdown).toEqual({ text: 'Get ready', seconds: expect.closeTo(2.8, 1) });
  spare.ask({ type: 'ping', charge: 0.4 });
  wait(5);
  expect([guest.told().countdown, spare.told().isFlashing, status().cast.waiting[0].charge]).toEqual([
    undefined,
    false,
    0.4,
  ]);
  // The live thread has hung, while the phones' thread still answers.
  vi.advanceTimersByTime(2500);
  expect(ben.told().state).toBe('unheard');
});
