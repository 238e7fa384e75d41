import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { defaultList, type OutsideWish, type WishDetails } from '../../domain/wishlist/wishes.js';
import { MAX_PICTURE_BYTES } from '../../integrations/pictures/process.js';
import { type Message, message } from '../../platform/translation.js';
import { releasePicture } from '../../repositories/pictures.js';
import { markWholeWish } from '../../repositories/wishlist/marks.js';
import { type StoredPicture, storePicture } from '../../services/pictures.js';
import type { Services } from '../../services/services.js';
import { createThrottle } from '../../services/system/throttle.js';
import { addWish } from '../../services/wishlist.js';
import { beginShopping } from '../../web/auth/shopper.js';
import { networkOf } from '../../web/auth/throttling.js';
import { answerOnce } from '../../web/forms/answer-once.js';
import * as fields from '../../web/forms/fields.js';
import {
  type Form,
  formOf,
  REJECTED,
  type ReadForm,
  readForm,
  withError,
  withFailure,
} from '../../web/forms/form.js';
import { acceptPictures, PICTURE_TYPES, uploadedPictures } from '../../web/forms/picture-upload.js';
import { queryText } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { saveWish, showWish } from './edit-wish.js';
import { notifyOfMark } from './notices.js';
import { listPath, ownLists, ownWish, wishDetailFields } from './own-lists.js';

const BAD_PICTURE = message(
  'This picture could not be used. Choose a JPEG, PNG or WebP of up to {size} MB.',
  {
    size: Math.floor(MAX_PICTURE_BYTES / 2 ** 20),
  },
);

type TypedWish = OutsideWish & WishDetails & { listId: number | null; removePicture: boolean };

/** Wishes for things from elsewhere. Their links are only ever shown, never fetched. */
export function outsideWishesRouter(services: Services): Router {
  const { db, settings, pictures } = services;
  const router = Router();
  const uploads = createThrottle(db, { name: 'wish-picture', attempts: 30, perSeconds: 3600 });

  async function show(req: Request, res: Response, form: Form): Promise<void> {
    res.render('wishlist/outside-wish', { form, lists: await ownLists(db, req, res), accept: PICTURE_TYPES });
  }

  async function takePicture(req: Request): Promise<StoredPicture | null | { error: Message }> {
    const { files, problem } = uploadedPictures(req);
    if (!files[0]) return problem ? { error: BAD_PICTURE } : null;
    if (await uploads.attempt(networkOf(req)))
      return { error: message('Too many pictures for now. Try again in an hour.') };
    const stored = await storePicture(pictures, files[0].bytes);
    if (!stored.ok) return { error: BAD_PICTURE };
    // Until a wish holds it, the picture counts as unused, so a failure below leaves no file behind.
    await releasePicture(db, stored.value.key);
    return stored.value;
  }

  async function readWish(req: Request): Promise<ReadForm<TypedWish>> {
    const schema = z.object({
      ...wishDetailFields,
      title: fields.text({ max: 200, required: true }),
      link: fields.optional(fields.link()),
      price: fields.optional(fields.amount(settings.locale.digits)),
      removePicture: fields.checkbox(),
    });
    const typed = readForm(schema, req.body);
    if (!typed.ok) return typed;
    const picture = await takePicture(req);
    if (picture && 'error' in picture)
      return { ok: false, form: withError(typed.form, 'picture', picture.error) };
    return { ...typed, data: { ...typed.data, picture } };
  }

  router.get('/elsewhere', async (req, res) => {
    const listId = queryText(req, 'list') || defaultList(await ownLists(db, req, res))?.id;
    await show(req, res, formOf({ quantity: 1, priority: 'normal', listId }));
  });

  router.post('/elsewhere', acceptPictures('picture'), answerOnce(services), async (req, res) => {
    const typed = await readWish(req);
    if (!typed.ok) return show(req, res.status(REJECTED), typed.form);
    const added = await addWish(db, await beginShopping(db.clock, req, res), typed.data.listId, typed.data);
    if (!added.ok) return show(req, res.status(REJECTED), withFailure(typed.form, added));
    notify(res, 'success', settings.locale.t('{name} is on your wish list.', { name: typed.data.title }));
    res.redirect(303, listPath(res, added.value));
  });

  router.post('/elsewhere/:id', acceptPictures('picture'), answerOnce(services), async (req, res) => {
    const own = await ownWish(db, req, res);
    const before = found(own.wish.outside ?? undefined);
    const typed = await readWish(req);
    if (!typed.ok) return showWish(res.status(REJECTED), own, typed.form);
    const { data, form } = typed;
    const picture = data.picture ?? (data.removePicture ? null : before.picture);
    await saveWish(services, req, res, own, { form, data: { ...data, outside: { ...data, picture } } });
  });

  async function mark(req: Request, res: Response, isBought: boolean): Promise<void> {
    const { wish } = await ownWish(db, req, res);
    const { title: name } = found(wish.outside ?? undefined);
    await markWholeWish(db, wish.id, isBought);
    notifyOfMark(settings.locale, res, name, isBought);
    res.redirect(303, listPath(res, wish.listId));
  }

  router.post('/wishes/:id/bought', (req, res) => mark(req, res, true));
  router.post('/wishes/:id/not-bought', (req, res) => mark(req, res, false));

  return router;
}
