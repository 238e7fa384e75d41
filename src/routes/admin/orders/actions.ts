import type { Request, Response } from 'express';
import { z } from 'zod';
import type { ActionResult, StaffRequest } from '../../../services/orders/staff-actions.js';
import { currentStaff } from '../../../web/auth/staff.js';
import { text } from '../../../web/forms/fields.js';
import { idParam } from '../../../web/forms/request.js';
import { notify } from '../../../web/rendering/notices.js';

/** What the order's page and the fulfilment screen share. */

export const shipmentForm = z.object({ trackingNumber: text({ max: 100 }) });

export function staffRequest(req: Request, res: Response): StaffRequest {
  const { name, email } = currentStaff(res);
  return { orderId: idParam(req), actor: { kind: 'staff', name: name || email } };
}

export function tellResult(req: Request, res: Response, result: ActionResult): void {
  const told = result.ok ? result.value : result.message.text;
  notify(res, result.ok ? 'success' : 'error', `Order ${idParam(req)}: ${told}`);
}
