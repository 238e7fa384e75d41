import request from 'supertest';
import { describe, expect, it } from 'vitest';
import { picturePath } from '../../src/domain/pictures.js';
import { storePicture } from '../../src/services/pictures.js';
import { plainPicture } from '../support/pictures.js';
import { useShop } from '../support/shop.js';

const shop = useShop();

describe('the address of a picture', () => {
  it('serves the stored file, to be cached for good', async () => {
    const { pictures } = shop.services;
    const stored = await storePicture(pictures, await plainPicture().png().toBuffer());
    if (!stored.ok) throw new Error(stored.message.text);
    const picture = stored.value;
    const path = picturePath(picture, 320);
    const { headers, body } = await request(shop.url).get(path).expect(200);
    expect(body).toEqual(await pictures.read(`${picture.key}-320.webp`));
    expect(headers).toMatchObject({
      'content-type': 'image/webp',
      'cache-control': 'public, max-age=31536000, immutable',
    });
    await request(shop.url).get(path).set('If-None-Match', headers.etag).expect(304);
  });

  it.each(['gone-160.webp', '..%2Fa-160.webp', '.gitkeep', 'a%00-160.webp'])(
    'is an uncached 404 for %s',
    async (file) => {
      await request(shop.url).get(`/images/${file}`).expect(404).expect('Cache-Control', 'no-store');
    },
  );

  it('is a 400 when its percent-encoding is broken', async () => {
    await request(shop.url).get('/images/%E0%A4').expect(400);
  });
});
