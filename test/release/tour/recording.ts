import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { type Facts, fixturePath, readFixture } from '../fixture.js';
import type { Post } from '../forms.js';

/** Those in `Facts['cookies']` come with their old session. Any other name is a new browser. */
export type Person = keyof Facts['cookies'] | (string & {});

export type Step =
  /** `seek` lists words whose presence or absence shows that a search or filter was applied. */
  | { as: Person; get: string; seek?: string[] }
  | { as: Person; post: Post }
  /** For what no form can bring about, such as the passing of time. */
  | { sql: string };

/** What came of a step, as lists of short statements. A later version may add to each list. */
export interface Outcome {
  answer: string[];
  hooks: string[];
  changes: string[];
  rendered: string[];
}

export interface Letter {
  /** The recipient and the subject. */
  envelope: string;
  rendered: string[];
}

export function nameOf(step: Step) {
  if ('sql' in step) return step.sql.trim();
  return 'get' in step ? `GET ${step.get} as ${step.as}` : `POST ${step.post.path} as ${step.as}`;
}

export function readRecording() {
  const steps = readFixture<(Step & Partial<Outcome>)[]>('tour.json');
  const { pages, mail } = JSON.parse(String(gunzipSync(readFileSync(fixturePath('rendered.json.gz'))))) as {
    pages: string[][];
    mail: Letter[];
  };
  return { steps: steps.map((step, at) => ({ ...step, rendered: pages[at] })), mail };
}
