import { Router } from 'express';
import { localPath } from '../../domain/paths.js';
import { findCredentials } from '../../repositories/customers.js';
import type { Services } from '../../services/index.js';
import { checkPassword } from '../../services/passwords.js';
import { requireToken } from '../../web/forgery.js';
import { formOf, REJECTED } from '../../web/form.js';
import { beginSignIn } from '../../web/sign-in.js';

export function accountRouter({ db, config }: Services): Router {
  const router = Router();
  router.get('/account/sign-in', (req, res) => {
    res.render('account/sign-in', { form: formOf(), next: localPath(req.query.next) });
  });
  router.post('/account/sign-in', requireToken, async (req, res) => {
    const found = await findCredentials(db, String(req.body.email));
    const matches = await checkPassword(String(req.body.password), found?.passwordHash, config.passwordCost);
    if (!found || !matches) return res.status(REJECTED).render('account/sign-in', { form: formOf(req.body) });
    await beginSignIn(req, { id: found.id, key: found.signInKey });
    res.redirect(303, localPath(req.body.next) ?? '/');
  });
  return router;
}
