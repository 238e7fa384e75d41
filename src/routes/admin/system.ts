import { Router } from 'express';
import { paging } from '../../platform/paging.js';
import {
  countJobs,
  discardJob,
  listTroubledJobs,
  retryJobs,
} from '../../repositories/system/job-failures.js';
import type { Services } from '../../services/services.js';
import { idParam, pageNumber } from '../../web/forms/request.js';
import { notify } from '../../web/rendering/notices.js';
import type { Screen } from './screen.js';

const PAGE_SIZE = 50;
const GONE = 'That job is running, or is no longer there.';

function jobsAdminRouter({ db }: Pick<Services, 'db'>): Router {
  const router = Router();

  router.get('/jobs', async (req, res) => {
    const counts = await countJobs(db);
    const pages = paging(pageNumber(req), PAGE_SIZE, counts.failed + counts.retrying);
    res.render('admin/jobs', { counts, paging: pages, jobs: await listTroubledJobs(db, pages) });
  });

  router.post('/jobs/retry', async (_req, res) => {
    const { length } = await retryJobs(db, 'failed');
    notify(res, 'success', `Queued ${length} failed ${length === 1 ? 'job' : 'jobs'} again.`);
    res.redirect(303, '/admin/jobs');
  });

  router.post('/jobs/:id/retry', async (req, res) => {
    const [job] = await retryJobs(db, idParam(req));
    notify(res, job ? 'success' : 'error', job ? `Queued the job “${job.task}” again.` : GONE);
    res.redirect(303, '/admin/jobs');
  });

  router.get('/jobs/:id/delete', (req, res) => {
    res.render('admin/confirm', {
      title: `Discard job ${idParam(req)}?`,
      consequence: 'Its work stays undone. A scheduled job still runs at its next time.',
      back: '/admin/jobs',
      button: 'Discard',
    });
  });

  router.post('/jobs/:id/delete', async (req, res) => {
    const job = await discardJob(db, idParam(req));
    notify(res, job ? 'success' : 'error', job ? `Discarded the job “${job.task}”.` : GONE);
    res.redirect(303, '/admin/jobs');
  });

  return router;
}

export const jobsScreen: Screen = {
  paths: ['/jobs'],
  permission: 'settings',
  menu: { group: 'Records', label: 'Jobs' },
  routers: [jobsAdminRouter],
};
