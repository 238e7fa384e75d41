import { z } from 'zod';
import type { Db } from '../../db/database.js';
import { readDemoFile } from '../../integrations/demo-files.js';
import { insertSampleReviews } from '../../repositories/demo/reviews.js';

const samples = z.array(
  z.strictObject({
    product: z.string(),
    rating: z.int(),
    body: z.string().default(''),
    reply: z.string().default(''),
  }),
);

export async function addDemoReviews(tx: Db): Promise<void> {
  await insertSampleReviews(tx, await readDemoFile('reviews.json', samples));
}
