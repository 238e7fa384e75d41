import { type Changes, fillIn, refusalOn, type Upload } from '../forms.js';
import { ONE_TIME_FIELDS } from '../tour/markup.js';
import { TOKEN } from '../tour/masks.js';
import type { Player } from '../tour/player.js';
import { nameOf, type Outcome, type Person, type Step } from '../tour/recording.js';

/** Lets an itinerary use the release's own forms, and keeps each request with what came of it. */
export function startRecorder(player: Player) {
  const steps: (Step & Outcome)[] = [];

  async function take(step: Step, { refused = false } = {}) {
    steps.push({ ...step, ...(await player.take(step)) });
    const page = 'as' in step && player.pageOf(step.as);
    if (page && Boolean(refusalOn(page)) !== refused) {
      throw new Error(`${nameOf(step)} was ${refused ? 'accepted' : `refused: ${refusalOn(page)}`}`);
    }
  }

  function as(person: Person) {
    function postOf(selector: string, changes?: Changes, uploads?: Upload[]) {
      const page = player.pageOf(person);
      if (!page) throw new Error(`${person} has opened no page`);
      const post = fillIn(page, selector, changes, uploads);
      for (const name of ONE_TIME_FIELDS) if (name in post.fields) post.fields[name] = '<one-time>';
      return { ...post, path: post.path.replace(page.path.match(TOKEN)?.[0] ?? '<token>', '<token>') };
    }
    const browser = {
      async open(...paths: string[]) {
        for (const get of paths) await take({ as: person, get });
      },
      seek: (get: string, ...seek: string[]) => take({ as: person, get, seek }),
      miss: (get: string) => take({ as: person, get }, { refused: true }),
      /** Sends a form of the page that is open. */
      press: (selector: string, changes?: Changes, uploads?: Upload[]) =>
        take({ as: person, post: postOf(selector, changes, uploads) }),
      fail: (selector: string, changes?: Changes) =>
        take({ as: person, post: postOf(selector, changes) }, { refused: true }),
      async send(path: string, selector: string, changes?: Changes, uploads?: Upload[]) {
        if (player.pageOf(person)?.path !== path) await browser.open(path);
        await browser.press(selector, changes, uploads);
      },
      /** As another server does, with no form. */
      call: (path: string, { refused = false } = {}) =>
        take({ as: person, post: { path, fields: {} } }, { refused }),
    };
    return browser;
  }

  return { steps, as, sql: (sql: string) => take({ sql }) };
}

export type Recorder = ReturnType<typeof startRecorder>;
export type Browser = ReturnType<Recorder['as']>;
