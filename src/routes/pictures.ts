import { Router } from 'express';
import { isPictureFile, type PictureStore } from '../integrations/pictures/store.js';

export function imagesRouter({ pictures }: { pictures: PictureStore }): Router {
  return Router().get('/images/:file', async (req, res) => {
    const { file } = req.params;
    const bytes = isPictureFile(file) ? await pictures.read(file) : undefined;
    if (!bytes) {
      res.set('Cache-Control', 'no-store').sendStatus(404);
      return;
    }
    res.set({
      'Content-Type': 'image/webp',
      // A name is never given to other content.
      'Cache-Control': 'public, max-age=31536000, immutable',
      ETag: `"${file}"`,
      // Mail programs and link previews show these pictures too.
      'Cross-Origin-Resource-Policy': 'cross-origin',
    });
    res.send(bytes);
  });
}
