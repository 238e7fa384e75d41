export interface Mail {
  recipient: string;
  subject: string;
  html: string;
  plain: string;
  headers: Record<string, string>;
}

/** `kept` was written while no mail server was set, or stopped by the owner. */
export const MAIL_STATUSES = ['waiting', 'refused', 'kept', 'sent'] as const;
export type MailStatus = (typeof MAIL_STATUSES)[number];

export interface StoredMail extends Mail {
  id: number;
  reference: string;
  template: string;
  secret: boolean;
  status: MailStatus;
  attempts: number;
  lastError: string;
  createdAt: Date;
  sentAt: Date | null;
}

/** How long the outbox holds a message. One that is waiting stays until it has gone. */
export const OUTBOX_DAYS = { sent: 30, unsent: 90 };
