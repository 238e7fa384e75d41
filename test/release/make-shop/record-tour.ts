// Restores the sample shop with a release, tours it, and saves what the release did, with its templates.
// Usage: npx tsx test/release/make-shop/record-tour.ts <built checkout of the release>
import { writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { create } from 'tar';
import { readBackup } from '../backup.js';
import { connect } from '../connection.js';
import { type Facts, fixturePath, type Inventory, readFixture, writeFixture } from '../fixture.js';
import { startPlayer } from '../tour/player.js';
import { setDates, startOutsideServices } from '../tour/setting.js';
import { unvisited } from './coverage.js';
import { filesIn, listCommands, listHooks, listRoutes } from './inventory.js';
import { useAccounts, writeAndAsk } from './itinerary/accounts.js';
import { browse } from './itinerary/browsing.js';
import { editProducts, editSectionsAndFilters, importProducts } from './itinerary/catalog.js';
import { handleOrders, setUpSelling } from './itinerary/selling.js';
import { callBack, checkOut, keepCartAndWishes } from './itinerary/shopping.js';
import { changeSettings, editContent, managePeople, mindMailAndJobs } from './itinerary/upkeep.js';
import { type Recorder, startRecorder } from './recorder.js';
import { useRelease } from './release.js';

const ADMIN_TEMPLATE = /^views\/(admin|layouts\/(admin|back-office)\.njk)/;

const AREAS: ((recorder: Recorder, facts: Facts) => Promise<void>)[] = [
  useAccounts,
  writeAndAsk,
  keepCartAndWishes,
  checkOut,
  handleOrders,
  setUpSelling,
  editContent,
  editProducts,
  editSectionsAndFilters,
  importProducts,
  mindMailAndJobs,
  managePeople,
  changeSettings,
];

const [checkout] = process.argv.slice(2);
if (!checkout) throw new Error('Give the path of a built checkout of the release.');
const facts = readFixture<Facts>('facts.json');
const release = await useRelease(checkout);
const services = await startOutsideServices();
// The sample shop gets a database beside this one, so that it can be prepared before any job runs in it.
const host = await release.start([]);
try {
  await host.db.rows('CREATE DATABASE tour');
  const variables = { ...services.variables, DATABASE_URL: host.databaseUrl.replace('/postgres?', '/tour?') };
  await release.run(['restore', fixturePath('backup.tar.gz')], variables);
  const db = await connect(variables.DATABASE_URL);
  await setDates(db);
  const shop = await release.start([], variables);
  try {
    const player = await startPlayer({ url: shop.url, db, smtp: services.smtp });
    const recorder = startRecorder(player);
    await browse(recorder, await filesIn(checkout, 'public'), String([...readBackup().pictures.keys()][0]));
    const reference = 'SELECT reference FROM payment_attempts WHERE order_id = $1';
    await callBack(recorder, String(await db.value(reference, [facts.orders.declined.id])));
    for (const area of AREAS) await area(recorder, facts);

    const inventory: Inventory = {
      commands: await listCommands(release),
      routes: await listRoutes(checkout, variables),
      templates: await filesIn(checkout, 'views'),
    };
    const left = unvisited(recorder.steps, inventory.routes, await listHooks(checkout));
    if (left.length > 0) throw new Error(`The itinerary leaves out: ${left.join(', ')}`);
    await writeFixture('inventory.json', inventory);
    await writeFixture(
      'tour.json',
      recorder.steps.map(({ rendered, ...step }) => step),
    );
    const rendered = { pages: recorder.steps.map((step) => step.rendered), mail: player.mail() };
    await writeFile(fixturePath('rendered.json.gz'), gzipSync(JSON.stringify(rendered), { level: 9 }));
    await create(
      {
        file: fixturePath('theme.tar.gz'),
        cwd: checkout,
        gzip: true,
        portable: true,
        noMtime: true,
        filter: (name) => !ADMIN_TEMPLATE.test(name),
      },
      ['views', 'public', 'locales'],
    );
  } finally {
    await db.close();
    await shop.stop();
  }
} finally {
  await host.stop();
  await services.stop();
  await release.remove();
}
