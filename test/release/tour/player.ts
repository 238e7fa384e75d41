import { load } from 'cheerio';
import { TOTP } from 'otpauth';
import type { MailServer } from '../../support/mail.js';
import { type Page, Visitor } from '../../support/visitor.js';
import type { Connection } from '../connection.js';
import { withCookie } from '../cookies.js';
import { type Facts, readFixture } from '../fixture.js';
import { type Post, refusalOn, sendPost } from '../forms.js';
import { jobsDone } from '../jobs.js';
import { tidy } from '../shown.js';
import { watchChanges } from './changes.js';
import { hooksIn, renderedIn } from './markup.js';
import { mask, TOKEN } from './masks.js';
import type { Letter, Outcome, Person, Step } from './recording.js';
import { takeMarks } from './theme.js';

/** Fills in the only parts of a recorded post that cannot be sent twice. */
function completed({ path, fields, uploads }: Post, page: Page | undefined, url: string): Post {
  const fill = (name: string, value: string | string[]) => {
    if (value === '<one-time>') return String(page?.$(`[name="${name}"]`).val());
    return value === '<app code>' ? new TOTP({ secret: String(fields.secret) }).generate() : value;
  };
  return {
    path: path.replace('<token>', page?.path.match(TOKEN)?.[0] ?? ''),
    fields: Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, fill(name, value)])),
    uploads: uploads?.map((file) =>
      'csv' in file ? { ...file, csv: file.csv.replace('<origin>', url) } : file,
    ),
  };
}

function answerOf(page: Page, seek: string[] = []) {
  return [
    `status ${page.status}`,
    `ends at ${mask(page.path)}`,
    `type ${page.headers['content-type']?.split(';')[0]}`,
    refusalOn(page) ? 'refused' : 'accepted',
    ...seek.map(
      (words) => `${(page.text || page.html).includes(words) ? 'shows' : 'does not show'} “${words}”`,
    ),
  ];
}

/** The admin's own templates are no part of a theme, but the documents that it prints are. */
function isThemed({ path, headers }: Page) {
  const isAdmin = path.startsWith('/admin') && !/\/(invoice|packing-slip)$/.test(path);
  return !isAdmin && !path.startsWith('/assets/') && /html|xml|plain/.test(headers['content-type'] ?? '');
}

/** Takes steps on a running shop and says what came of each. It serves both to record and to replay. */
export async function startPlayer({ url, db, smtp }: { url: string; db: Connection; smtp: MailServer }) {
  const cookies: Record<Person, string> = readFixture<Facts>('facts.json').cookies;
  const visitors = new Map<Person, Visitor>();
  const pages = new Map<Person, Page>();
  const drawn = new Set<string>();
  await jobsDone(db);
  const changesSinceLast = await watchChanges(db);

  async function changes() {
    await jobsDone(db);
    return changesSinceLast();
  }

  /** Lets the jobs that a request has queued finish before it follows a redirect, so that no page is a race. */
  class PatientVisitor extends Visitor {
    override async follow(...[path, response]: Parameters<Visitor['follow']>) {
      if (response.headers.location) await jobsDone(db);
      return super.follow(path, response);
    }
  }

  function arrive(person: Person) {
    const visitor = new PatientVisitor(url);
    const cookie = cookies[person];
    visitors.set(person, cookie ? withCookie(visitor, cookie) : visitor);
    return visitor;
  }

  async function visit(step: Exclude<Step, { sql: string }>) {
    const visitor = visitors.get(step.as) ?? arrive(step.as);
    const from = pages.get(step.as);
    const marked =
      'get' in step
        ? await visitor.get(step.get)
        : await sendPost(visitor, from?.path ?? '/', completed(step.post, from, url));
    const html = takeMarks(marked.html, drawn);
    const $ = html === marked.html ? marked.$ : load(html);
    const page = { ...marked, html, $, text: tidy($('main').text()) };
    pages.set(step.as, page);
    return page;
  }

  return {
    /** The theme's templates that have had a part in a page or a message. */
    drawn,
    pageOf: (person: Person) => pages.get(person),
    async take(step: Step): Promise<Outcome> {
      if ('sql' in step) {
        await db.rows(step.sql);
        return { answer: [], hooks: [], changes: await changes(), rendered: [] };
      }
      const page = await visit(step);
      return {
        answer: answerOf(page, 'get' in step ? step.seek : []),
        hooks: hooksIn(page.$),
        changes: 'post' in step ? await changes() : [],
        rendered: isThemed(page) ? renderedIn(page.$) : [],
      };
    },
    mail: (): Letter[] =>
      smtp.received.map(({ to, subject, html }) => ({
        envelope: mask(`${to}: ${tidy(takeMarks(subject, drawn))}`),
        rendered: renderedIn(load(takeMarks(html, drawn))),
      })),
  };
}

export type Player = Awaited<ReturnType<typeof startPlayer>>;
