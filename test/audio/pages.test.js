import { expect, test } from 'vitest';
import { AudioPages } from '../../src/show/audio/pages.ts';

function openPages() {
  const clock = { ms: 0 };
  const pages = new AudioPages(
    () => {},
    () => clock.ms,
  );
  const connect = (id, takesOver = false) => {
    const page = { send: (text) => (page.role = JSON.parse(text).role) };
    page.beat = () => pages.receive(page, { type: 'heartbeat', isLoading: false });
    pages.receive(page, { type: 'offer', page: id, name: id, device: '', monitor: {}, takesOver });
    return page;
  };
  return { clock, pages, connect };
}

test('a second page waits, unless the user picks it', () => {
  const { pages, connect } = openPages();
  const [laptop, tab] = [connect('laptop'), connect('tab')];
  expect([laptop.role, tab.role]).toEqual(['playing', 'waiting']);
  const tablet = connect('tablet', true);
  expect([laptop.role, tab.role, tablet.role]).toEqual(['replaced', 'waiting', 'playing']);
  expect(pages.player).toBe(tablet);
});

test('a page keeps its place through a reload, and loses it to a waiting page if it stays away', () => {
  const { clock, pages, connect } = openPages();
  const [laptop, tab] = [connect('laptop'), connect('tab')];
  pages.remove(laptop);
  tab.beat();
  expect(pages.isPlaying).toBe(false);
  const reloaded = connect('laptop');
  expect([reloaded.role, tab.role]).toEqual(['playing', 'waiting']);
  pages.remove(reloaded);
  clock.ms += 3500;
  tab.beat();
  expect(tab.role).toBe('playing');
});

test('a page whose audio has stopped does not count as playing', () => {
  const { clock, pages, connect } = openPages();
  const laptop = connect('laptop');
  clock.ms += 3500;
  expect(pages.isPlaying).toBe(false);
  laptop.beat();
  expect(pages.isPlaying).toBe(true);
  clock.ms += 3500;
  expect([connect('tab').role, laptop.role]).toEqual(['playing', 'waiting']);
});
