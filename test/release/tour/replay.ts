import path from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { CORRECTIONS } from '../corrections.js';
import { restoredShop, type Shop } from '../restored-shop.js';
import { type Player, startPlayer } from './player.js';
import { nameOf, type Outcome, readRecording } from './recording.js';
import { setDates, startOutsideServices } from './setting.js';
import { unpackTheme } from './theme.js';

/** It only catches a hang. */
const TOUR_LIMIT_MS = 600_000;

function corrected(place: string, statements: string[]) {
  return CORRECTIONS.filter(({ at }) => at.test(place)).reduce(
    (list, { was, now }) =>
      now === undefined
        ? list.filter((statement) => statement.replace(was, '') === statement)
        : list.map((statement) => statement.replace(was, now)),
    statements,
  );
}

/** What `list` has more often than `other`. */
function surplus(list: string[], other: string[]) {
  const left = new Map<string, number>();
  for (const item of other) left.set(item, (left.get(item) ?? 0) + 1);
  return list.filter((item) => Number(left.set(item, (left.get(item) ?? 0) - 1).get(item)) < 0);
}

function differences(place: string, recorded: string[], today: string[]) {
  const expected = corrected(place, recorded);
  const missing = surplus(expected, today);
  return missing.length > 0 ? [{ place, missing, instead: surplus(today, expected).slice(0, 10) }] : [];
}

/** Replays the release's tour on today's shop, once for the enclosing file. */
export function useReplay({ themed }: { themed: boolean }) {
  const recording = readRecording();
  const outcomes: Outcome[] = [];
  let services: Awaited<ReturnType<typeof startOutsideServices>>;
  let shop: Shop;
  let player: Player;
  let templates: string[] = [];

  beforeAll(async () => {
    services = await startOutsideServices();
    shop = await restoredShop();
    await setDates(shop.db);
    const theme = path.join(shop.cwd, 'theme');
    if (themed) templates = await unpackTheme(theme);
    const { url } = await shop.start({ ...services.variables, ...(themed && { THEME_DIR: theme }) });
    player = await startPlayer({ url, db: shop.db, smtp: services.smtp });
    for (const step of recording.steps) outcomes.push(await player.take(step));
  }, TOUR_LIMIT_MS);
  afterAll(async () => {
    await shop?.remove();
    await services?.stop();
  });

  return {
    /** The steps at which something of this kind is missing. Later ones may only follow from the first. */
    lost: (kind: keyof Outcome) =>
      recording.steps.flatMap((step, at) =>
        differences(nameOf(step), step[kind] ?? [], outcomes[at]?.[kind] ?? []),
      ),
    /** Each message is compared with the most similar of those that have its recipient and subject. */
    lostMail() {
      const received = player.mail();
      return recording.mail.flatMap(({ envelope, rendered }) => {
        const [wanted] = corrected(envelope, [envelope]);
        if (!wanted) return [];
        const [closest] = received
          .filter((letter) => letter.envelope === wanted)
          .map((letter) => differences(envelope, rendered, letter.rendered))
          .sort(([a], [b]) => (a?.missing.length ?? 0) - (b?.missing.length ?? 0));
        return closest ?? differences(envelope, [envelope], []);
      });
    },
    undrawnTemplates() {
      player.mail();
      return templates.filter((name) => !player.drawn.has(name));
    },
  };
}
