export interface Mail {
  recipient: string;
  subject: string;
  html: string;
  plain: string;
  headers: Record<string, string>;
}

/**
 * `kept` was written while no mail server was set, or stopped by the owner.
 * `dropped` was no longer true or wanted when its turn came.
 */
export const MAIL_STATUSES = ['waiting', 'refused', 'dropped', 'kept', 'sent'] as const;
export type MailStatus = (typeof MAIL_STATUSES)[number];

/** What a failed try is put down to. `server` includes all that is wrong with the shop's account there. */
export type Blame = 'server' | 'recipient' | 'message';

/** The columns are explained in the migrations. */
export interface StoredMail extends Mail {
  id: number;
  reference: string;
  template: string;
  secret: boolean;
  status: MailStatus;
  bulk: boolean;
  thread: string | null;
  orderId: number | null;
  campaignId: number | null;
  alert: { variantId: number; customerId: number | null; name: string } | null;
  templateError: string | null;
  attempts: number;
  deferrals: number;
  blame: Blame | null;
  lastError: string;
  createdAt: Date;
  triedAt: Date | null;
  retryAt: Date | null;
  sentAt: Date | null;
}

/** Enough of a message to say where it stands. */
export type MailState = Pick<StoredMail, 'id' | 'template' | 'status' | 'lastError'>;

/** How long the outbox holds a message. One that is waiting stays until it has gone. */
export const OUTBOX_DAYS = { sent: 30, unsent: 90 };
