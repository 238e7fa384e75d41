import { type Response, Router } from 'express';
import { z } from 'zod';
import { type EditableProduct, findEditableProduct } from '../../../repositories/catalog/stored-products.js';
import { editGallery, recordUpload } from '../../../services/catalog/gallery.js';
import { addProductPicture } from '../../../services/pictures.js';
import type { Services } from '../../../services/services.js';
import { requireToken } from '../../../web/auth/forgery.js';
import { currentActor } from '../../../web/auth/staff.js';
import { answerOnce } from '../../../web/forms/answer-once.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm } from '../../../web/forms/form.js';
import {
  acceptPictures,
  MAX_PICTURES_PER_UPLOAD,
  PICTURE_TYPES,
  uploadedPictures,
} from '../../../web/forms/picture-upload.js';
import { idParam } from '../../../web/forms/request.js';
import { postedRows, readRows, rowValues } from '../../../web/forms/rows.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { pictureFields } from './product-form-pictures.js';

const pictureSchema = z.object({ ...pictureFields, id: fields.id() });

function show(res: Response, product: EditableProduct, form: Form): void {
  const rows = postedRows(form, 'picture').map(
    ({ id }) => product.pictures.find((picture) => picture.id === Number(id)) ?? { id },
  );
  res.render('admin/products/pictures', {
    product,
    form,
    rows,
    accept: PICTURE_TYPES,
    maxFiles: MAX_PICTURES_PER_UPLOAD,
  });
}

/** The editor has its own gallery. This page stays for its released address and forms. */
export function productPicturesRouter(services: Services): Router {
  const { db } = services;
  const router = Router();

  router.get('/products/:id/pictures', async (req, res) => {
    const product = found(await findEditableProduct(db, idParam(req)));
    const rows = product.pictures.map(({ id, alt }, index) => ({ id, alt, place: index + 1 }));
    show(res, product, formOf(rowValues('picture', rows)));
  });

  router.post('/products/:id/pictures', async (req, res) => {
    const product = found(await findEditableProduct(db, idParam(req)));
    const { form } = readForm(z.object({}), req.body);
    const edits = readRows(form, 'picture', pictureSchema);
    if (Object.keys(form.errors).length > 0) return show(res.status(REJECTED), product, form);
    await editGallery(db, product.id, edits, currentActor(res));
    notify(res, 'success', `Saved the pictures of “${product.name}”.`);
    res.redirect(303, `/admin/products/${product.id}/pictures`);
  });

  router.post(
    '/products/:id/pictures/upload',
    acceptPictures('pictures', MAX_PICTURES_PER_UPLOAD),
    requireToken,
    answerOnce(services),
    async (req, res) => {
      const { id, name } = found(await findEditableProduct(db, idParam(req)));
      const { files, problem } = uploadedPictures(req);
      const problems = problem ? [problem] : [];
      let added = 0;
      for (const file of files) {
        const result = await addProductPicture(services, id, file.bytes, '');
        if (result.ok) added++;
        else problems.push(`${file.name}: ${result.message.text}`);
      }
      if (added > 0) await recordUpload(db, id, currentActor(res));
      if (added > 0)
        notify(res, 'success', `Added ${added === 1 ? 'a picture' : `${added} pictures`} to “${name}”.`);
      else if (problems.length === 0) problems.push('Choose a picture first.');
      for (const text of problems) notify(res, 'error', text);
      res.redirect(303, `/admin/products/${id}/pictures`);
    },
  );

  return router;
}
