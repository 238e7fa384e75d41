import type Stripe from 'stripe';
import type { Confirmation, Money, Outcome } from '../gateway.js';
import { declined, done } from '../move-once.js';
import { fromStripeAmount } from './currencies.js';

export function intentOf(session: Stripe.Checkout.Session | null): Stripe.PaymentIntent | null {
  return typeof session?.payment_intent === 'object' ? session.payment_intent : null;
}

function authorizationExpiry({ latest_charge: charge }: Stripe.PaymentIntent): Date | null {
  const seconds = typeof charge === 'object' && charge?.payment_method_details?.card?.capture_before;
  return seconds ? new Date(seconds * 1000) : null;
}

/** A session says `unpaid` even while money is held, so the payment intent decides. */
export function sessionStanding(session: Stripe.Checkout.Session | null, asked: Money): Confirmation {
  const intent = intentOf(session);
  if (intent?.status === 'requires_capture' || intent?.status === 'succeeded') {
    const held = intent.status === 'requires_capture';
    const currency = intent.currency.toUpperCase();
    return {
      status: held ? 'authorized' : 'captured',
      reference: session?.client_reference_id ?? '',
      amount: fromStripeAmount(held ? intent.amount_capturable : intent.amount_received, asked, currency),
      currency,
      holdExpiresAt: held ? authorizationExpiry(intent) : null,
      references: { paymentIntent: intent.id },
    };
  }
  if (intent?.status === 'processing') {
    return {
      status: 'pending',
      reason: 'the payment is processing',
      references: { paymentIntent: intent.id },
    };
  }
  if (intent?.status === 'canceled' || session?.status === 'expired') return { status: 'closed' };
  if (intent?.status === 'requires_payment_method' && intent.last_payment_error) {
    return declined(intent.last_payment_error.message ?? 'the card was declined');
  }
  return { status: 'unpaid' };
}

export function refundOutcome({ id, status, failure_reason: cause }: Stripe.Refund): Outcome {
  if (status === 'succeeded') return done({ refund: id });
  if (status === 'failed' || status === 'canceled') return declined(`the refund failed (${cause ?? status})`);
  return { status: 'pending', reason: 'the refund is on its way', references: { refund: id } };
}
