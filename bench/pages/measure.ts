import { Client } from './client.js';
import type { Scenario } from './scenarios.js';

export interface Timing {
  median: number;
  p95: number;
}

/** A scenario and the server that answers it. */
export interface Subject {
  origin: string;
  scenario: Scenario;
  /** Asks for compression as a browser does. */
  compressed?: boolean;
}

const WARM_UP = { requests: 200, ms: 2000 };
const ROUNDS = 4;
const ROUND = { requests: 60, ms: 1000 };
const FLOOR_ROUND = { requests: 200, ms: 1000 };

export function timingOf(times: number[]): Timing {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number): number => sorted[Math.floor(share * (sorted.length - 1))] ?? Number.NaN;
  return { median: at(0.5), p95: at(0.95) };
}

async function sample(
  { origin, scenario, compressed }: Subject,
  size: typeof ROUND,
  turnOf: (n: number) => number,
): Promise<number[]> {
  const client = new Client(origin, { compressed });
  const deadline = performance.now() + size.ms;
  const times: number[] = [];
  while (times.length < size.requests && performance.now() < deadline) {
    times.push((await scenario.run(client, turnOf(times.length))).ms);
  }
  client.close();
  return times;
}

export async function warmUp(subject: Subject): Promise<void> {
  await sample(subject, WARM_UP, (n) => ROUNDS * ROUND.requests + n);
}

/** The two take turns in rounds, so that a slow moment of the machine falls on both. */
export async function besideFloor(subject: Subject, floor: Subject): Promise<Timing & { floorMs: number }> {
  const times: number[] = [];
  const floorTimes: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    times.push(...(await sample(subject, ROUND, (n) => round * ROUND.requests + n)));
    floorTimes.push(...(await sample(floor, FLOOR_ROUND, (n) => round * FLOOR_ROUND.requests + n)));
  }
  return { ...timingOf(times), floorMs: timingOf(floorTimes).median };
}

export async function whenCompressed(subject: Subject): Promise<Timing> {
  return timingOf(await sample({ ...subject, compressed: true }, ROUND, (n) => n));
}

export async function repeated(subject: Subject): Promise<Timing> {
  return timingOf(await sample(subject, ROUND, () => 5));
}

/** Keeps `connections` busy for `ms`, each taking the scenarios in turn. */
export async function underLoad(
  origin: string,
  scenarios: Scenario[],
  connections: number,
  ms: number,
): Promise<Timing & { perSecond: number }> {
  const started = performance.now();
  const times: number[] = [];
  let turn = 0;
  async function keepBusy(): Promise<void> {
    const client = new Client(origin);
    while (performance.now() - started < ms) {
      const scenario = scenarios[turn % scenarios.length] as Scenario;
      times.push((await scenario.run(client, Math.floor(turn++ / scenarios.length))).ms);
    }
    client.close();
  }
  await Promise.all(Array.from({ length: connections }, keepBusy));
  return { ...timingOf(times), perSecond: (1000 * times.length) / (performance.now() - started) };
}
