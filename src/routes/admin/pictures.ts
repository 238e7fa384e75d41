import { Router } from 'express';
import { fileToken, picturePath } from '../../domain/pictures.js';
import { stagePicture } from '../../services/pictures.js';
import type { Services } from '../../services/services.js';
import { requireToken } from '../../web/auth/forgery.js';
import { REJECTED } from '../../web/forms/form.js';
import { acceptPictures, uploadedPictures } from '../../web/forms/picture-upload.js';

const THUMBNAIL_WIDTH = 320;

/**
 * Takes one picture from a script, at `/admin/<screen>/picture/upload`, while its form is still being filled in.
 * Nothing holds the picture until that form is saved, so a repeat does no harm.
 */
export function pictureUploadRouter(screen: string): (services: Services) => Router {
  return (services) =>
    Router().post(`${screen}/picture/upload`, acceptPictures('picture'), requireToken, async (req, res) => {
      const { files, problem } = uploadedPictures(req);
      const staged = files[0] && (await stagePicture(services, files[0].bytes));
      if (!staged?.ok) {
        res.status(REJECTED).json({ error: staged?.message.text ?? problem ?? 'Choose a picture first.' });
        return;
      }
      const picture = staged.value;
      res.json({
        ...picture,
        file: fileToken(picture),
        address: picturePath(picture),
        thumbnail: picturePath(picture, THUMBNAIL_WIDTH),
      });
    });
}
