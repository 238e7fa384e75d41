import { describe, expect, it } from 'vitest';
import { useReplay } from './tour/replay.js';

const replay = useReplay({ themed: true });

describe('a theme made of the templates of release 1', () => {
  it('leaves every address and form working, in the admin too', () => {
    expect([...replay.lost('answer'), ...replay.lost('changes')]).toEqual([]);
  });

  it('is given all that its pages and documents showed', () => {
    expect(replay.lost('rendered')).toEqual([]);
  });

  it('is given all that its mail showed', async () => {
    await expect.poll(replay.lostMail, { timeout: 10_000 }).toEqual([]);
  });

  it('has every one of its templates drawn', async () => {
    await expect.poll(replay.undrawnTemplates, { timeout: 10_000 }).toEqual([]);
  });
});
