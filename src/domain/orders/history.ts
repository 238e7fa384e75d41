import type { EventData, OrderEventName, ShopEvent, UnfollowedEvent } from '../events.js';
import { THE_SHOP } from '../events.js';
import type { MailState } from '../mail/mail.js';
import { mailsAfter } from './consequences.js';
import { ORDER_MAILS } from './mail.js';

/** An event as staff read it. It may name a gift's tracking number or a gateway's reasons, so no buyer sees it. */
export interface HistoryLine {
  happenedAt: Date;
  actor: string;
  kind: EventData['order.noted']['kind'];
  detail: string;
  /** Where the message stands that the line tells of. */
  mail?: MailState | { status: 'unwritten' | 'pruned'; lastError?: string };
}

type FormatMoney = (amount: number, currency: string) => string;

const PAYMENT_STATES = { authorized: 'authorized', captured: 'received', 'to-collect': 'to be collected' };

const DISPUTE_STATES = { open: 'opened', won: 'won', lost: 'lost' };

function withRemark(sentence: string, remark: string | false): string {
  return remark ? `${sentence}: ${remark}` : sentence;
}

function wording(
  { name, data, actor }: ShopEvent<OrderEventName>,
  money: FormatMoney,
  mail: MailState | undefined,
): [HistoryLine['kind'], string] {
  switch (name) {
    case 'order.placed':
      return ['step', 'Order placed, and its stock reserved'];
    case 'order.payment-started':
      return ['payment', `Payment started: ${data.label}`];
    case 'order.payment-not-opened':
      return ['problem', `The payment page could not be opened (${data.reason})`];
    case 'order.payment-pending':
      return ['payment', `Payment pending: ${data.reason}`];
    case 'order.payment-declined':
      return ['payment', `Payment declined: ${data.reason}`];
    case 'order.payment-reported':
      return ['payment', `${money(data.amount, data.currency)} ${PAYMENT_STATES[data.state]}: ${data.label}`];
    case 'order.payment-returned':
      return ['payment', `${money(data.amount, data.currency)} will not be taken`];
    case 'order.authorization-voided':
      return ['payment', `Authorization released: ${data.label}`];
    case 'order.paid':
      return [
        'step',
        withRemark('Payment secured', data.late && 'it came late, and the stock was still there'),
      ];
    case 'order.stock-confirmed':
      return ['step', withRemark('Stock confirmed', data.automatic && 'automatically, from tracked stock')];
    case 'order.ready-to-ship':
      return ['step', 'Ready to ship'];
    case 'order.shipped':
      return ['step', withRemark('Shipped', data.trackingNumber && `tracking number ${data.trackingNumber}`)];
    case 'order.expired':
      return ['step', 'Not paid in time'];
    case 'order.cancelled':
      return ['step', withRemark('Cancelled', actor.kind === 'customer' ? 'before paying' : data.reason)];
    case 'order.refund-requested':
      return ['payment', withRemark(`Refund of ${money(data.amount, data.currency)} requested`, data.reason)];
    case 'order.refunded':
      return [
        'payment',
        `${money(data.amount, data.currency)} refunded${data.elsewhere ? ' outside the shop' : ''}: ${data.label}`,
      ];
    case 'order.refund-failed':
      return ['payment', `Refund of ${money(data.amount, data.currency)} failed: ${data.label}`];
    case 'order.refund-withdrawn':
      return [
        'payment',
        `Refund of ${money(data.amount, data.currency)} not sent: the money is disputed or has gone back another way`,
      ];
    case 'order.dispute-reported':
      return [
        'payment',
        withRemark(
          `Dispute over ${money(data.amount, data.currency)} ${DISPUTE_STATES[data.status]}`,
          data.reason,
        ),
      ];
    case 'order.shipping-stopped':
      return ['step', 'Shipping stopped'];
    case 'order.shipping-resumed':
      return ['step', 'Shipping may go ahead'];
    case 'order.flagged':
      return ['problem', data.text];
    case 'order.problems-dismissed':
      return ['step', `Dealt with: ${data.problems.map(({ text }) => text).join('\n')}`];
    case 'order.call-failed':
      return ['problem', `${data.text}. It will be tried again.`];
    case 'order.halted':
      return ['problem', `Halted: ${data.text}`];
    case 'order.retried':
      return ['step', 'Retry requested'];
    case 'order.commented':
      return ['comment', data.text];
    case 'order.mailed': {
      const { reader, about } = ORDER_MAILS[data.mail];
      const told =
        data.mailId === null
          ? `The ${reader} has no e-mail address, so was not told`
          : `${mail?.status === 'sent' ? 'Mailed' : 'Mail to'} the ${reader}`;
      return ['mail', `${told}: ${about}`];
    }
    case 'order.noted':
      // Version 1 wrote "Mailed" as soon as a message was queued.
      return [
        data.kind,
        mail && mail.status !== 'sent' ? data.detail.replace(/^Mailed/, 'Mail to') : data.detail,
      ];
  }
}

/** `outbox` holds the order's messages. */
export function historyLine(
  event: ShopEvent<OrderEventName>,
  money: FormatMoney,
  outbox: MailState[],
): HistoryLine {
  const mailId = 'mailId' in event.data ? event.data.mailId : null;
  const mail = outbox.find(({ id }) => id === mailId);
  const [kind, detail] = wording(event, money, mail);
  const line = { happenedAt: event.happenedAt, actor: event.actor.name, kind, detail };
  return mailId ? { ...line, mail: mail ?? { status: 'pruned' } } : line;
}

/** A line for each message that an event calls for, and that its follower has yet to write. */
export function unwrittenMailLines(event: UnfollowedEvent): HistoryLine[] {
  return mailsAfter(event)
    .map((mail) => ORDER_MAILS[mail])
    .filter(({ reader }) => event.follower === `${reader}-mail`)
    .map(({ reader, about }) => ({
      happenedAt: event.happenedAt,
      actor: THE_SHOP.name,
      kind: 'mail',
      detail: `Mail to the ${reader}: ${about}`,
      mail: { status: 'unwritten', lastError: event.failure ?? '' },
    }));
}
