import { demoSettings } from '../../domain/demo.js';
import { TEST_GATEWAY } from '../../domain/payments/attempt.js';
import { shopSettings } from '../../domain/settings/shop.js';
import { readDemoShop } from '../../integrations/demo-files.js';
import { findOwnSetUp } from '../../repositories/reports/dashboard.js';
import { enabledGateways } from '../payments/methods.js';
import type { Services } from '../services.js';

export interface SetUpStep {
  title: string;
  hint: string;
  href: string;
  done: boolean;
  /** A shop can trade without it. */
  optional?: boolean;
}

const DEFAULT_NAME = shopSettings.schema.parse({}).name;

/** What a new owner has to do, each step ticked by looking at the shop as it is. */
export async function setUpSteps(
  services: Pick<Services, 'config' | 'db' | 'gateways' | 'settings'>,
): Promise<SetUpStep[]> {
  const { config, db, settings } = services;
  const { shop } = settings;
  const demo = settings.read(demoSettings);
  const demoName = demo.active && (await readDemoShop()).name;
  const { hasProducts, hasShipping } = await findOwnSetUp(db);
  const removal = {
    title: 'Remove the demo',
    hint: 'Its products, sample orders and test payments go.',
    href: '/admin/demo',
    done: !demo.active,
  };
  return [
    ...(demo.installed ? [removal] : []),
    {
      title: 'Name your shop',
      hint: 'Check its currency and time zone there too.',
      href: '/admin/settings',
      done: shop.name !== DEFAULT_NAME && shop.name !== demoName,
    },
    {
      title: 'Add your logo',
      hint: 'Optional. Without one, the name is shown.',
      href: '/admin/settings',
      done: shop.logo !== null,
      optional: true,
    },
    {
      title: 'Publish your products',
      hint: 'Add them one by one, or import a file.',
      href: '/admin/products',
      done: hasProducts,
    },
    {
      title: 'Set up shipping and tax',
      hint: 'Say where you deliver, and at what price.',
      href: '/admin/shipping',
      done: hasShipping,
    },
    {
      title: 'Choose how you are paid',
      hint: 'Bank transfer and cash on delivery need no provider.',
      href: '/admin/gateways',
      done: enabledGateways(services).some(({ id }) => id !== TEST_GATEWAY),
    },
    {
      title: 'Connect a mail server',
      hint: 'Until then, mail to customers stays in the outbox.',
      href: '/admin/outbox',
      done: Boolean(config.smtpUrl),
    },
  ];
}
