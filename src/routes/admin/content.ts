import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { PAGE_LIMITS, type Page } from '../../domain/content.js';
import { htmlToText, picturesIn } from '../../integrations/rich-text.js';
import { isSlug, MAX_SLUG_LENGTH, slugify } from '../../platform/slug.js';
import { addPage, deletePage, findPage, listPages, updatePage } from '../../repositories/content/pages.js';
import { textToEdit, textToStore } from '../../services/content/rich-text.js';
import { missingCopies, requestCopies } from '../../services/content/text-pictures.js';
import type { Services } from '../../services/services.js';
import { checkbox, id, optional, text, wholeNumber } from '../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError } from '../../web/forms/form.js';
import { tellLeftOut } from '../../web/forms/left-out.js';
import { idParam } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { pictureUploadRouter } from './pictures.js';
import type { Screen } from './screen.js';

const pageForm = z.object({
  title: text({ max: PAGE_LIMITS.title, required: true }),
  slug: text({ max: MAX_SLUG_LENGTH }),
  body: text({ max: PAGE_LIMITS.body, multiline: true }),
  published: checkbox(),
  inFooter: checkbox(),
  commentsEnabled: checkbox(),
  position: optional(wholeNumber({ min: 0, max: 9999 })),
  version: optional(id()),
});

const SLUG_TAKEN = { text: 'Another page has this address. Choose a different one.' };
const OUTDATED = {
  text: 'Somebody else saved this page while you were editing it. Your text is below: saving again replaces theirs.',
};

function pagesAdminRouter({ db }: Pick<Services, 'db'>): Router {
  const router = Router();
  const pageIn = async (req: Request): Promise<Page> => found(await findPage(db, idParam(req)));

  function showForm(res: Response, form: Form, page?: Page): void {
    res.render('admin/pages/edit', { title: page?.title ?? 'Add a page', page, form });
  }

  async function save(req: Request, res: Response, page?: Page): Promise<void> {
    const reject = (form: Form): void => showForm(res.status(REJECTED), form, page);
    const read = readForm(pageForm, req.body);
    if (!read.ok) return reject(read.form);
    const { data, form } = read;
    const body = await textToStore(db, data.body, page?.body);
    const slug = isSlug(data.slug) ? data.slug : slugify(data.slug || data.title, 'page');
    const draft = { ...data, slug, body, bodyText: htmlToText(body), position: data.position ?? 0 };

    const outcome = page
      ? await updatePage(db, { id: page.id, version: data.version ?? 0 }, draft)
      : await addPage(db, draft);
    if (outcome === 'slug-taken') return reject(withError(form, 'slug', SLUG_TAKEN));
    if (outcome === 'outdated') {
      return reject(withError(formOf({ ...form.values, version: page?.version }), 'form', OUTDATED));
    }
    notify(res, 'success', `${page ? 'Saved' : 'Added'} the page “${data.title}”.`);
    tellLeftOut(res, data.body);
    await requestCopies(db, picturesIn(body));
    res.redirect(303, '/admin/pages');
  }

  router.get('/pages', async (_req, res) => {
    res.render('admin/pages/list', { title: 'Pages', pages: await listPages(db) });
  });

  router.get('/pages/new', async (_req, res) => {
    const position = Math.min(9999, ((await listPages(db)).at(-1)?.position ?? 0) + 1);
    showForm(res, formOf({ published: true, inFooter: true, position }));
  });
  router.post('/pages/new', (req, res) => save(req, res));

  router.get('/pages/:id', async (req, res) => {
    const page = await pageIn(req);
    res.locals.missingPictures = await missingCopies(db, page.body);
    showForm(res, formOf({ ...page, body: await textToEdit(db, page.body) }), page);
  });
  router.post('/pages/:id', async (req, res) => save(req, res, await pageIn(req)));

  router.get('/pages/:id/delete', async (req, res) => {
    const page = await pageIn(req);
    res.render('admin/confirm', {
      title: `Delete “${page.title}”?`,
      consequence: 'Its text and comments will be gone, and links to it will stop working.',
      back: `/admin/pages/${page.id}`,
    });
  });

  router.post('/pages/:id/delete', async (req, res) => {
    const page = await pageIn(req);
    await deletePage(db, page.id);
    notify(res, 'success', `Deleted the page “${page.title}”.`);
    res.redirect(303, '/admin/pages');
  });

  return router;
}

export const pagesScreen: Screen = {
  paths: ['/pages'],
  permission: 'content',
  menu: { group: 'Marketing', label: 'Pages' },
  routers: [pictureUploadRouter('/pages'), pagesAdminRouter],
};
