import { type Request, type Response, Router } from 'express';
import { trailName } from '../../../domain/catalog/sections.js';
import type { Result } from '../../../platform/result.js';
import { withQuery } from '../../../platform/urls.js';
import { type EditableProduct, findEditableProduct } from '../../../repositories/catalog/stored-products.js';
import { actOnProducts } from '../../../services/catalog/edits/act-on-products.js';
import { createProduct, type ProductEdit, updateProduct } from '../../../services/catalog/save-product.js';
import { textToEdit } from '../../../services/content/rich-text.js';
import { missingCopies } from '../../../services/content/text-pictures.js';
import type { Services } from '../../../services/services.js';
import { requireToken } from '../../../web/auth/forgery.js';
import { currentActor } from '../../../web/auth/staff.js';
import { answerOnce } from '../../../web/forms/answer-once.js';
import { type Form, REJECTED, type ReadForm, withError, withFailure } from '../../../web/forms/form.js';
import { tellLeftOut } from '../../../web/forms/left-out.js';
import { acceptPictures, MAX_PICTURES_PER_UPLOAD, PICTURE_TYPES } from '../../../web/forms/picture-upload.js';
import { idParam, parseId, queryText } from '../../../web/forms/request.js';
import { postedRows } from '../../../web/forms/rows.js';
import { canListSections, pageOf } from '../../../web/rendering/admin-lists.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { galleryView, takeUploads } from './product-form-pictures.js';
import { readProductForm } from './product-form-reading.js';
import { newProductForm, productForm } from './product-form-values.js';
import { takeoverNotice } from './takeover.js';

const CONFLICT = 409;
const MAX_SUGGESTED_TYPES = 100;
const MULTIPART_LIMITS = { fields: 10_000, fieldSize: 1_500_000, parts: 11_000 };
const CHANGED =
  'Somebody else changed this product while you were editing it, so yours was not saved. What you typed is still below. Saving again replaces their changes.';
const DELETED =
  'Somebody else deleted this product while you were editing it. What you typed is still below. Saving creates it anew.';

export function productEditorRouter(services: Services): Router {
  const { db, settings, navigation, attributes } = services;
  const router = Router();

  function show(req: Request, res: Response, form: Form, product?: EditableProduct): void {
    const ticked = new Set([form.values.categories].flat().map(Number));
    const listsAll = canListSections(navigation.current);
    const categories = [...navigation.current.categories.values()]
      .filter(({ id }) => listsAll || ticked.has(id))
      .map((category) => ({ id: category.id, label: trailName(category), ticked: ticked.has(category.id) }));
    const options = postedRows(form, 'option');
    res.render('admin/products/edit', {
      form,
      product,
      categories: categories.sort((a, b) => Number(b.ticked) - Number(a.ticked)),
      options,
      optionColumns: options.flatMap(({ was }, at) => (was ? { at, name: was } : [])),
      gallery: galleryView(form, product),
      accept: PICTURE_TYPES,
      variantRows: postedRows(form, 'variant'),
      attributeRows: postedRows(form, 'attribute'),
      variantPaging: pageOf(req, product?.variants ?? []).paging,
      typeNames: attributes.current.types
        .filter(({ field }) => !field)
        .slice(0, MAX_SUGGESTED_TYPES)
        .map(({ name }) => name),
    });
  }

  async function answer(
    req: Request,
    res: Response,
    form: Form,
    saved: Result<number>,
    { product, takeover }: { product?: EditableProduct; takeover?: string },
  ): Promise<void> {
    if (saved.ok) {
      notify(res, 'success', `${product ? 'Saved' : 'Created'} the product “${form.values.name}”.`);
      tellLeftOut(res, String(form.values.description ?? ''));
      if (takeover) notify(res, 'info', takeover);
      const page = parseId(req.body.toPage) ?? parseId(queryText(req, 'page'));
      res.redirect(303, withQuery(`/admin/products/${saved.value}`, { page: page === 1 ? null : page }));
    } else if (saved.code === 'edit-conflict' || saved.code === 'product-deleted') {
      await showConflict(req, res.status(CONFLICT), form);
    } else {
      show(req, res.status(REJECTED), withFailure(form, saved), product);
    }
  }

  /** The form takes the current version, so that saving it again succeeds. */
  async function showConflict(req: Request, res: Response, form: Form): Promise<void> {
    const current = await findEditableProduct(db, idParam(req));
    if (!current) return show(req, res, withError(form, 'form', { text: DELETED }));
    form.values.version = current.version;
    res.locals.overtaken = true;
    show(req, res, withError(form, 'form', { text: CHANGED }), current);
  }

  /** Without script the form carries its files, and so goes to an address for uploads. */
  function onSave(path: string, save: (req: Request, res: Response) => Promise<void>): void {
    const files = acceptPictures('pictures', MAX_PICTURES_PER_UPLOAD, MULTIPART_LIMITS);
    router.post(path, save);
    router.post(`${path}/upload`, files, requireToken, answerOnce(services), save);
  }

  async function readPosted(req: Request): Promise<ReadForm<ProductEdit>> {
    const problems = await takeUploads(services, req);
    return readProductForm(req.body, settings.locale.digits, problems);
  }

  router.get('/products/new', (req, res) => {
    show(req, res, newProductForm(attributes.current, parseId(queryText(req, 'category'))));
  });

  onSave('/products/new', async (req, res) => {
    const read = await readPosted(req);
    if (!read.ok) return show(req, res.status(REJECTED), read.form);
    const takeover = await takeoverNotice(db, 'products', read.data.details);
    await answer(req, res, read.form, await createProduct(db, read.data, currentActor(res)), { takeover });
  });

  router.get('/products/:id', async (req, res) => {
    const product = found(await findEditableProduct(db, idParam(req)));
    const { rows, paging } = pageOf(req, product.variants);
    const context = { attributes: attributes.current, digits: settings.locale.digits };
    const form = productForm(product, { variants: rows, offset: paging.offset }, context);
    form.values.description = await textToEdit(db, product.description);
    res.locals.missingPictures = await missingCopies(db, product.description);
    show(req, res, form, product);
  });

  onSave('/products/:id', async (req, res) => {
    const id = idParam(req);
    const product = await findEditableProduct(db, id);
    const read = await readPosted(req);
    if (!read.ok) return show(req, res.status(REJECTED), read.form, product);
    const version = parseId(req.body.version) ?? 0;
    const takeover = await takeoverNotice(db, 'products', { ...read.data.details, id });
    await answer(
      req,
      res,
      read.form,
      await updateProduct(db, { id, version }, read.data, currentActor(res)),
      {
        product,
        takeover,
      },
    );
  });

  router.get('/products/:id/delete', async (req, res) => {
    const { id, name } = found(await findEditableProduct(db, idParam(req)));
    res.render('admin/confirm', {
      title: `Delete “${name}”?`,
      consequence:
        'Its variants, pictures and reviews go with it, for good. Orders keep their copy, and links to it say that it is no longer sold. To hide it for a while, make it a draft instead.',
      back: `/admin/products/${id}`,
    });
  });

  router.post('/products/:id/delete', async (req, res) => {
    const { id, name } = found(await findEditableProduct(db, idParam(req)));
    await actOnProducts(db, 'delete', [id], { actor: currentActor(res) });
    notify(res, 'success', `Deleted the product “${name}”.`);
    res.redirect(303, '/admin/products');
  });

  return router;
}
