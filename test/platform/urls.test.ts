import { describe, expect, it } from 'vitest';
import { localPath } from '../../src/platform/urls.js';

describe('a return address', () => {
  it('is kept when it is a path on this site', () => {
    expect(localPath('/search?q=top%20hat')).toBe('/search?q=top%20hat');
  });

  it.each([
    'https://other.example',
    '//other.example',
    '/\\other.example',
    '/\t/other.example',
    '/.//other.example',
    ['/a'],
  ])('is dropped when it is %j', (address) => {
    expect(localPath(address)).toBeUndefined();
  });
});
