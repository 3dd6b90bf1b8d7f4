import { gesture } from './movement.js';

const GRAVITY = 9.80665;

/**
 * A phone in the same browser as a page, which opens a link and joins. It dances until the test ends.
 * @param name A name to type, or `{ role }` for a role to tap.
 */
export async function joinPhone(page, link, name, motion = gesture(1), expected = 'Playing.') {
  const phone = await page
    .context()
    .browser()
    .newPage({ ignoreHTTPSErrors: true, viewport: { width: 390, height: 800 } });
  phone.setDefaultTimeout(60_000);
  const session = await phone.context().newCDPSession(phone);
  for (const type of ['accelerometer', 'linear-acceleration', 'gyroscope'])
    await session.send('Emulation.setSensorOverrideEnabled', { enabled: true, type });
  const read = (type, [x, y, z]) =>
    session.send('Emulation.setSensorOverrideReadings', { type, reading: { xyz: { x, y, z } } });
  async function move() {
    const values = motion(performance.now() / 1000);
    const accel = values.slice(0, 3).map((g) => GRAVITY * g);
    const gyro = values.slice(3).map((degrees) => (Math.PI * degrees) / 180);
    await Promise.all([read('accelerometer', accel), read('linear-acceleration', accel), read('gyroscope', gyro)]);
  }
  await move();
  // One reading at a time, so that a busy machine is not flooded. Closing the browser ends it.
  const dance = () =>
    move().then(
      () => void setTimeout(dance, 80),
      () => {},
    );
  void dance();
  await phone.goto(link);
  if (name.role) await phone.getByRole('radio', { name: name.role }).check();
  else await phone.getByLabel('Your name').fill(name);
  await phone.getByRole('button', { name: 'Join' }).click();
  await phone.getByText(expected).waitFor();
  // No one looks at it, and drawing its meter with no graphics processor would take a core.
  await phone.evaluate(() => document.body.style.setProperty('display', 'none'));
  return phone;
}
