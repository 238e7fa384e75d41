import { Router } from 'express';
import { offlinePaymentSettings } from '../../domain/payments/settings.js';
import { ordinaryPayment, testConnection } from '../../services/payments/test-connection.js';
import type { Services } from '../../services/services.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import type { Screen } from './screen.js';

function gatewaysAdminRouter(services: Pick<Services, 'config' | 'db' | 'gateways' | 'settings'>): Router {
  const { config, gateways, settings } = services;
  const router = Router();

  router.get('/gateways', (_req, res) => {
    const providers = gateways.providers.map((provider) => ({
      ...provider,
      takesCurrency: provider.state === 'ready' && provider.gateway.accepts(ordinaryPayment(services)),
    }));
    res.render('admin/gateways', {
      providers,
      offline: settings.read(offlinePaymentSettings),
      reachable: config.baseUrl.startsWith('https:'),
    });
  });

  router.post('/gateways/:id/test', async (req, res) => {
    const ready = gateways.providers.filter((provider) => provider.state === 'ready');
    const { name, gateway } = found(ready.find(({ id }) => id === req.params.id));
    const result = await testConnection(services, gateway);
    if (result.status === 'connected') notify(res, 'success', `Connected to ${name} (${gateway.mode}).`);
    else notify(res, 'error', `The connection test failed. ${result.reason}`);
    res.redirect(303, '/admin/gateways');
  });

  return router;
}

export const paymentsScreen: Screen = {
  paths: ['/gateways'],
  permission: 'settings',
  menu: { group: 'Set-up', label: 'Payments', keywords: 'gateways cards' },
  routers: [gatewaysAdminRouter],
};
