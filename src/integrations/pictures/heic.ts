import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/** Upright, with four channels. `data` is absent when the picture has too many pixels. */
export interface HeicPixels {
  width: number;
  height: number;
  data?: Uint8Array;
}

// sharp's builds decode no HEVC. This decoder holds its thread for seconds and never gives its memory back,
// so each photo gets a thread of its own.
const DECODER = `
  const { parentPort, workerData: { library, buffer, maxPixels } } = require('node:worker_threads');
  require(library).all({ buffer }).then(async ([{ width, height, decode }]) => {
    if (width * height > maxPixels) return parentPort.postMessage({ width, height });
    const { data } = await decode();
    parentPort.postMessage({ width, height, data: new Uint8Array(data.buffer) }, [data.buffer]);
  }).catch(() => parentPort.postMessage(undefined));`;

/** Undefined when the file is damaged, or takes too long. */
export async function decodeHeic(
  buffer: Buffer,
  { maxPixels, seconds }: { maxPixels: number; seconds: number },
): Promise<HeicPixels | undefined> {
  const library = createRequire(import.meta.url).resolve('heic-decode');
  // The decoder prints its complaints, which must stay out of the shop's log.
  const worker = new Worker(DECODER, {
    eval: true,
    execArgv: [],
    stdout: true,
    stderr: true,
    workerData: { library, buffer, maxPixels },
  });
  // A thread that fails, also while it is being stopped, only means that there are no pixels.
  worker.on('error', () => {});
  const [pixels] = await once(worker, 'message', { signal: AbortSignal.timeout(seconds * 1000) }).catch(
    () => [],
  );
  await worker.terminate();
  return pixels;
}
