import type { Services } from '../services.js';

/** What checkout, payments and the pipeline work with. */
export type OrderServices = Pick<Services, 'config' | 'db' | 'gateways' | 'log' | 'settings' | 'templates'>;
