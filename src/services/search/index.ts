import type { CoreServices } from '../index.js';

export interface Search {
  close(): Promise<void>;
}

export async function createSearch(_services: CoreServices): Promise<Search> {
  return { close: async () => {} };
}
