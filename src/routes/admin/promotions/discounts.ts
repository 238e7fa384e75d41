import { type Request, type Response, Router } from 'express';
import { violates } from '../../../db/database.js';
import { paging } from '../../../platform/paging.js';
import {
  addDiscount,
  countDiscounts,
  deleteDiscount,
  findUsedDiscount,
  listDiscounts,
  ONE_DISCOUNT_A_CODE,
  type UsedDiscount,
  updateDiscount,
} from '../../../repositories/promotions/discounts.js';
import type { Services } from '../../../services/services.js';
import { type Form, formOf, REJECTED, withError } from '../../../web/forms/form.js';
import { idParam, pageNumber, queryText } from '../../../web/forms/request.js';
import { typedPercentage } from '../../../web/forms/selling-fields.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import type { Screen } from '../screen.js';
import { lastMoment, readDiscount, typedDiscount } from './discount-form.js';

const PAGE_SIZE = 50;

function standing({ active, startsAt, endsAt, uses, maxUses }: UsedDiscount, now: Date): string {
  if (!active) return 'Switched off';
  if (endsAt && now >= endsAt) return 'Ended';
  if (uses >= (maxUses ?? Infinity)) return 'Used up';
  return startsAt && now < startsAt ? 'Scheduled' : 'Active';
}

function showForm(res: Response, form: Form, discount?: UsedDiscount): void {
  res.render('admin/discounts/edit', { title: discount?.code ?? 'Add a discount code', discount, form });
}

function discountsAdminRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();
  const discountIn = async (req: Request): Promise<UsedDiscount> =>
    found(await findUsedDiscount(db, idParam(req)));

  async function save(req: Request, res: Response, discount?: UsedDiscount): Promise<void> {
    const reject = (form: Form): void => showForm(res.status(REJECTED), form, discount);
    const read = readDiscount(req.body, settings.shop);
    if (!read.ok) return reject(read.form);
    try {
      await (discount ? updateDiscount(db, discount.id, read.data) : addDiscount(db, read.data));
    } catch (error) {
      if (!violates(error, ONE_DISCOUNT_A_CODE)) throw error;
      return reject(withError(read.form, 'code', { text: 'Another discount has this code.' }));
    }
    notify(res, 'success', `${discount ? 'Saved' : 'Added'} the discount code “${read.data.code}”.`);
    res.redirect(303, '/admin/discounts');
  }

  router.get('/discounts', async (req, res) => {
    const q = queryText(req, 'q');
    const page = paging(pageNumber(req), PAGE_SIZE, await countDiscounts(db, q));
    const discounts = (await listDiscounts(db, q, page)).map((discount) => ({
      ...discount,
      percentage: typedPercentage(discount.value),
      lastMoment: lastMoment(discount),
      standing: standing(discount, db.clock.now()),
    }));
    res.render('admin/discounts/list', { title: 'Discounts', q, paging: page, discounts });
  });

  router.get('/discounts/new', (_req, res) => showForm(res, formOf({ kind: 'percentage', active: true })));
  router.post('/discounts/new', (req, res) => save(req, res));

  router.get('/discounts/:id', async (req, res) => {
    const discount = await discountIn(req);
    showForm(res, typedDiscount(discount, settings.shop), discount);
  });
  router.post('/discounts/:id', async (req, res) => save(req, res, await discountIn(req)));

  router.get('/discounts/:id/delete', async (req, res) => {
    const { id, code } = await discountIn(req);
    res.render('admin/confirm', {
      title: `Delete “${code}”?`,
      consequence:
        'Orders that used it keep their discount, but its count of uses is lost. To pause it, untick “Active” instead.',
      back: `/admin/discounts/${id}`,
    });
  });

  router.post('/discounts/:id/delete', async (req, res) => {
    const { id, code } = await discountIn(req);
    await deleteDiscount(db, id);
    notify(res, 'success', `Deleted the discount code “${code}”.`);
    res.redirect(303, '/admin/discounts');
  });

  return router;
}

export const discountsScreen: Screen = {
  paths: ['/discounts'],
  permission: 'promotions',
  menu: { group: 'Marketing', label: 'Discounts', keywords: 'coupon codes' },
  routers: [discountsAdminRouter],
};
