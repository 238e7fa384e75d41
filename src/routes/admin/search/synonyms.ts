import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { tidyQuery } from '../../../domain/search/query.js';
import { SYNONYM_LIMITS } from '../../../domain/search/thesaurus.js';
import {
  addSynonyms,
  deleteSynonyms,
  findSynonyms,
  listSynonyms,
  type SynonymGroup,
  updateSynonyms,
} from '../../../repositories/search/synonyms.js';
import type { Services } from '../../../services/services.js';
import { field } from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError } from '../../../web/forms/form.js';
import { idParam, queryText } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';

const SYNONYMS_PATH = '/admin/search/synonyms';

const synonymForm = z.object({
  phrases: field((typed, refuse) => {
    const { phrases: most, words, characters } = SYNONYM_LIMITS;
    const phrases = [
      ...new Set(
        typed
          .toLowerCase()
          .split(/[,;\n，、]/)
          .map(tidyQuery),
      ),
    ].filter(Boolean);
    if (phrases.length < 2)
      return refuse({ text: 'Enter at least two words or phrases, with commas between.' });
    if (phrases.length > most) return refuse({ text: `Enter at most ${most} words or phrases.` });
    if (phrases.some((phrase) => phrase.length > characters || phrase.split(' ').length > words)) {
      return refuse({ text: `Keep each phrase to ${words} words and ${characters} characters.` });
    }
    const wordless = phrases.find((phrase) => !/[\p{L}\p{N}]/u.test(phrase));
    return wordless ? refuse({ text: `“${wordless}” has no letter or digit to search for.` }) : phrases;
  }),
});

export function synonymsRouter({ db }: Pick<Services, 'db'>): Router {
  const router = Router();
  const groupIn = async (req: Request): Promise<SynonymGroup> => found(await findSynonyms(db, idParam(req)));

  function showForm(res: Response, form: Form, group?: SynonymGroup): void {
    res.render('admin/search/edit', { title: group ? 'Edit synonyms' : 'Add synonyms', group, form });
  }

  async function save(req: Request, res: Response, group?: SynonymGroup): Promise<void> {
    const read = readForm(synonymForm, req.body);
    if (!read.ok) return showForm(res.status(REJECTED), read.form, group);
    const { phrases } = read.data;
    if (group) {
      await updateSynonyms(db, { ...group, phrases });
    } else if (!(await addSynonyms(db, phrases))) {
      const text = `The shop has ${SYNONYM_LIMITS.groups} groups of synonyms, which is the limit. Delete one first.`;
      return showForm(res.status(REJECTED), withError(read.form, 'form', { text }));
    }
    notify(res, 'success', `Saved the synonyms “${phrases.join(', ')}”.`);
    res.redirect(303, SYNONYMS_PATH);
  }

  router.get('/search/synonyms', async (_req, res) => {
    res.render('admin/search/synonyms', { title: 'Synonyms', groups: await listSynonyms(db) });
  });

  router.get('/search/synonyms/new', (req, res) => {
    const query = queryText(req, 'for');
    showForm(res, formOf({ phrases: query && `${query}, ` }));
  });
  router.post('/search/synonyms/new', (req, res) => save(req, res));

  router.get('/search/synonyms/:id', async (req, res) => {
    const group = await groupIn(req);
    showForm(res, formOf({ phrases: group.phrases.join(', ') }), group);
  });
  router.post('/search/synonyms/:id', async (req, res) => save(req, res, await groupIn(req)));

  router.post('/search/synonyms/:id/delete', async (req, res) => {
    const group = await groupIn(req);
    await deleteSynonyms(db, group.id);
    notify(res, 'success', `Deleted the synonyms “${group.phrases.join(', ')}”.`);
    res.redirect(303, SYNONYMS_PATH);
  });

  return router;
}
