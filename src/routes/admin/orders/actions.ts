import type { Request, Response } from 'express';
import { z } from 'zod';
import type { ActionResult, StaffRequest } from '../../../services/orders/staff-actions.js';
import { currentActor } from '../../../web/auth/staff.js';
import { text } from '../../../web/forms/fields.js';
import { idParam } from '../../../web/forms/request.js';
import { notify } from '../../../web/rendering/notices.js';

/** What the order's page and the fulfilment screen share. */

export const shipmentForm = z.object({ trackingNumber: text({ max: 100 }) });

export function staffRequest(req: Request, res: Response): StaffRequest {
  return { orderId: idParam(req), actor: currentActor(res) };
}

export function tellResult(req: Request, res: Response, result: ActionResult): void {
  const told = result.ok ? result.value : result.message.text;
  notify(res, result.ok ? 'success' : 'error', `Order ${idParam(req)}: ${told}`);
}
