import { describe, expect, it } from 'vitest';
import { useReplay } from './tour/replay.js';

const replay = useReplay({ themed: false });

describe('the requests that browsers sent to release 1', () => {
  it('get the same status and kind of content, and end at the same address', () => {
    expect(replay.lost('answer')).toEqual([]);
  });

  it('make the same changes to the shop', () => {
    expect(replay.lost('changes')).toEqual([]);
  });

  it('get pages with the same data attributes and form ids', () => {
    expect(replay.lost('hooks')).toEqual([]);
  });
});
