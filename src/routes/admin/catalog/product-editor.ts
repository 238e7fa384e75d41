import { type Request, type Response, Router } from 'express';
import { trailName } from '../../../domain/catalog/sections.js';
import type { Result } from '../../../platform/result.js';
import { withQuery } from '../../../platform/urls.js';
import { type EditableProduct, findEditableProduct } from '../../../repositories/catalog/stored-products.js';
import { actOnProducts } from '../../../services/catalog/edits/act-on-products.js';
import { createProduct, updateProduct } from '../../../services/catalog/save-product.js';
import type { Services } from '../../../services/services.js';
import { currentActor } from '../../../web/auth/staff.js';
import { type Form, REJECTED, withError, withFailure } from '../../../web/forms/form.js';
import { idParam, parseId, queryText } from '../../../web/forms/request.js';
import { postedRows } from '../../../web/forms/rows.js';
import { canListSections, pageOf } from '../../../web/rendering/admin-lists.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { readProductForm } from './product-form-reading.js';
import { newProductForm, productForm } from './product-form-values.js';
import { takeoverNotice } from './takeover.js';

const CONFLICT = 409;
const MAX_SUGGESTED_TYPES = 100;
const CHANGED =
  'Somebody else changed this product while you were editing it, so yours was not saved. What you typed is still below. Saving again replaces their changes.';
const DELETED =
  'Somebody else deleted this product while you were editing it. What you typed is still below. Saving creates it anew.';

export function productEditorRouter(
  services: Pick<Services, 'db' | 'settings' | 'navigation' | 'attributes'>,
): Router {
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

  router.get('/products/new', (req, res) => {
    show(req, res, newProductForm(attributes.current, parseId(queryText(req, 'category'))));
  });

  router.post('/products/new', async (req, res) => {
    const read = readProductForm(req.body, settings.locale.digits);
    if (!read.ok) return show(req, res.status(REJECTED), read.form);
    const takeover = await takeoverNotice(db, 'products', read.data.details);
    await answer(req, res, read.form, await createProduct(db, read.data, currentActor(res)), { takeover });
  });

  router.get('/products/:id', async (req, res) => {
    const product = found(await findEditableProduct(db, idParam(req)));
    const { rows, paging } = pageOf(req, product.variants);
    const context = { attributes: attributes.current, digits: settings.locale.digits };
    show(req, res, productForm(product, { variants: rows, offset: paging.offset }, context), product);
  });

  router.post('/products/:id', async (req, res) => {
    const id = idParam(req);
    const product = await findEditableProduct(db, id);
    const read = readProductForm(req.body, settings.locale.digits);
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
