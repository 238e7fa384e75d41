import { AuthorizeNetStandIn } from './authorize-net.js';
import { MastercardStandIn } from './mastercard.js';
import { PayPalStandIn } from './paypal.js';
import { StripeStandIn } from './stripe.js';

/** By gateway id. Start one with `await new StandIn().listen()`, and give the shop its `environment`. */
export const PAYMENT_STAND_INS = {
  stripe: StripeStandIn,
  paypal: PayPalStandIn,
  'authorize-net': AuthorizeNetStandIn,
  mastercard: MastercardStandIn,
};
