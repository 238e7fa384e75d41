import type { Db } from '../../db/database.js';
import { cleanHtml, htmlToText } from '../../integrations/rich-text.js';
import { slugify } from '../../platform/slug.js';
import { addPage } from '../../repositories/content/pages.js';
import { markDemoRows } from '../../repositories/demo/rows.js';
import { addSynonyms } from '../../repositories/search/synonyms.js';

const PAGES = {
  About: `
    <p>Brim &amp; Limelight began as a hat stall by a stage door. Actors kept asking whether we also had a
    sword, and in the end it was easier to say yes.</p>
    <p>Today we dress heads for the street and whole casts for the stage. If you are between two hat sizes,
    take the larger: a strip of felt inside the band does the rest.</p>
    <p>This is a sample shop, and nothing in it is really for sale.</p>`,
  Delivery: `
    <p>We pack orders on the next working day. Hats travel in a box of their own, crown down, and arrive the
    shape they left.</p>
    <h2>What it costs</h2>
    <p>The checkout lists the shipping options for your address, with their prices, before you pay.</p>
    <h2>Opening night</h2>
    <p>Order at least a week before the dress rehearsal. We send an e-mail when your parcel is on its way.</p>`,
  Returns: `
    <p>If it does not fit, or the director has had a new idea, send it back within 30 days for a refund or
    an exchange.</p>
    <ul>
      <li>Keep the hat box: it is the safest way home.</li>
      <li>Put your order number in the parcel.</li>
      <li>Make-up and moustaches can be returned only while sealed.</li>
    </ul>`,
};

const SYNONYMS = [
  ['top hat', 'topper'],
  ['bowler', 'derby'],
  ['bobble hat', 'beanie'],
  ['spectacles', 'eyeglasses'],
  ['moustache', 'mustache'],
  ['cloak', 'cape'],
  ['mirror ball', 'disco ball'],
];

export async function addDemoContent(tx: Db): Promise<void> {
  for (const [position, [title, source]] of Object.entries(PAGES).entries()) {
    const body = cleanHtml(source.replace(/\s+/g, ' ').replaceAll('> <', '>\n<'));
    const shown = { published: true, inFooter: true, commentsEnabled: false, position };
    await addPage(tx, { slug: slugify(title), title, body, bodyText: htmlToText(body), ...shown });
  }
  for (const phrases of SYNONYMS) await addSynonyms(tx, phrases);
  await markDemoRows(tx, 'pages');
  await markDemoRows(tx, 'synonyms');
}
